package lab.sorcerer.embedded;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Finds and checks TCP ports. */
public final class Ports {
    private static final Set<Integer> GIVEN = ConcurrentHashMap.newKeySet();

    private Ports() {}

    /**
     * A free loopback port. It is below the range that systems give to outgoing connections, so none of those can take
     * it while its process is being restarted.
     */
    public static int free() throws StartupException {
        for (int attempt = 0; attempt < 1_000; attempt++) {
            int port = ThreadLocalRandom.current().nextInt(15_000, 32_000);
            if (isFree(port) && GIVEN.add(port)) {
                return port;
            }
        }
        throw new StartupException("there is no free port");
    }

    static boolean isFree(int port) {
        try {
            require("127.0.0.1", port, "");
            return true;
        } catch (StartupException e) {
            return false;
        }
    }

    /** Takes the port for the caller, or says why it cannot be had and which option chooses another. */
    static int claim(String address, int port, String option) throws StartupException {
        require(address, port, option);
        if (!GIVEN.add(port)) {
            throw new StartupException("port " + port + " is given twice; choose another with " + option);
        }
        return port;
    }

    private static void require(String address, int port, String option) throws StartupException {
        if (port < 1 || port > 0xFFFF) {
            throw new StartupException(option + " must be 1 to 65535");
        }
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(new InetSocketAddress(address, port));
        } catch (IOException e) {
            throw new StartupException("cannot listen on %s port %d (%s); choose another with %s"
                    .formatted(address, port, e.getMessage(), option));
        }
    }
}
