/** The Attach stream: what a viewer sends, and what waits for them. Internal. */
@NullMarked
package lab.sorcerer.gateway.devices;

import org.jspecify.annotations.NullMarked;
