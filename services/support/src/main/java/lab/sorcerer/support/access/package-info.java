/** Who is calling, and whether they may: tokens, and a rule for every gRPC method. Internal to the platform. */
@NullMarked
package lab.sorcerer.support.access;

import org.jspecify.annotations.NullMarked;
