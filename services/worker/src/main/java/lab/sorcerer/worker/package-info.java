/** Runs many machines in fair slices on a few threads, and holds nothing that PostgreSQL cannot give back. Internal to the platform. */
@NullMarked
package lab.sorcerer.worker;

import org.jspecify.annotations.NullMarked;
