/** What clients talk to: sessions, and the devices of their machines. Internal to the platform. */
@NullMarked
package lab.sorcerer.gateway;

import org.jspecify.annotations.NullMarked;
