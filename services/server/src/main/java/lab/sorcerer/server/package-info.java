/** The one Quarkus application, whose roles are chosen when it starts. Internal to the platform. */
@NullMarked
package lab.sorcerer.server;

import org.jspecify.annotations.NullMarked;
