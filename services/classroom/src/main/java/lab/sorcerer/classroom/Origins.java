package lab.sorcerer.classroom;

import com.google.common.net.HostAndPort;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** Where a class can reach a server that listens on an address of this computer. */
public final class Origins {
    /** Adapters of containers, virtual machines and VPNs, which the next desk cannot usually reach. */
    private static final Pattern VIRTUAL = Pattern.compile(
            "(?i)^(docker|br-|bridge|veth|virbr|lxc|lxd|cni|u?tun|tap|wg|zt|ppp)|vmnet|vbox|virtual|vpn|tailscale");

    private Origins() {}

    /** One address of one network adapter. */
    record Adapter(String name, InetAddress address) {}

    /** Likeliest first. It looks each time, since a laptop moves between networks. */
    public static List<String> of(String scheme, InetAddress listening, int port) {
        List<InetAddress> addresses = listening.isAnyLocalAddress() ? likeliestFirst(adapters()) : List.of(listening);
        return addresses.stream()
                .filter(address -> !address.isLoopbackAddress())
                .map(address -> scheme + "://" + HostAndPort.fromParts(address.getHostAddress(), port))
                .toList();
    }

    static List<InetAddress> likeliestFirst(List<Adapter> adapters) {
        return adapters.stream()
                .filter(adapter -> adapter.address() instanceof Inet4Address)
                .sorted(Comparator.comparing((Adapter adapter) ->
                                VIRTUAL.matcher(adapter.name()).find())
                        .thenComparing(adapter -> adapter.address().isLinkLocalAddress())
                        .thenComparing(adapter -> !adapter.address().isSiteLocalAddress()))
                .map(Adapter::address)
                .toList();
    }

    private static List<Adapter> adapters() {
        List<Adapter> adapters = new ArrayList<>();
        try {
            for (NetworkInterface each : Collections.list(NetworkInterface.getNetworkInterfaces())) {
                if (each.isUp()) {
                    String name = each.getName() + " " + each.getDisplayName();
                    each.inetAddresses().forEach(address -> adapters.add(new Adapter(name, address)));
                }
            }
        } catch (SocketException e) {
            throw new UncheckedIOException(e);
        }
        return adapters;
    }
}
