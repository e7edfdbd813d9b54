/** Finds the worker that has each session, and keeps input and output flowing when that changes. Internal to the platform. */
@NullMarked
package lab.sorcerer.gateway.routing;

import org.jspecify.annotations.NullMarked;
