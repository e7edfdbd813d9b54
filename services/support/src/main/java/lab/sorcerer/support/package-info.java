/** What every service needs: its peers, its callers, background loops and the checking of requests. Internal to the platform. */
@NullMarked
package lab.sorcerer.support;

import org.jspecify.annotations.NullMarked;
