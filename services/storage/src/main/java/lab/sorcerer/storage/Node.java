package lab.sorcerer.storage;

import java.util.Set;

/**
 * A running process of the platform.
 *
 * @param id new at each start, so that a restarted process is never taken for the one before
 * @param address the host and port at which the others reach it
 * @param load how many sessions it holds in memory
 * @param capacity the load up to which it welcomes newcomers
 * @param draining whether it is about to stop, and takes no more work
 */
public record Node(
        String id, String name, Set<String> roles, String address, int load, int capacity, boolean draining) {}
