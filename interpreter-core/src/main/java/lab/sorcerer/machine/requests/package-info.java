/** Runs the jobs of the gRPC API, for a worker or with no server. Internal to the platform. */
@NullMarked
package lab.sorcerer.machine.requests;

import org.jspecify.annotations.NullMarked;
