package lab.sorcerer.classroom;

import static com.google.common.net.InetAddresses.forString;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.util.List;
import org.junit.jupiter.api.Test;

class NamesAndAddressesTest {
    @Test
    void aNameIsKeptAsTextButMustBeSeen() {
        assertThat(Names.checked("name", "  <b>Zoe\u0308</b>   \u202E=1+1 ")).isEqualTo("<b>Zoë</b> =1+1");
        for (String bad : List.of("", " \u200B ", "a\u001Bb", "x".repeat(81))) {
            assertThatThrownBy(() -> Names.checked("name", bad)).hasMessageStartingWith("INVALID_ARGUMENT: name");
        }
    }

    @Test
    void namesThatLookAlikeAreNumbered() {
        assertThat(Names.apart("sam\u200B", List.of("Sam", "Sam (2)"))).isEqualTo("sam\u200B (3)");
        assertThat(Names.apart("Samuel", List.of("Sam"))).isEqualTo("Samuel");
    }

    @Test
    void aNameCannotLeaveItsFolder() {
        assertThat(Names.forFile("../Zoë\\x")).isEqualTo("___Zoë_x");
        assertThat(Names.forFile("con")).isEqualTo("_con");
    }

    @Test
    void aCodeMayBeTypedAnyHow() {
        String code = Codes.personal();

        assertThat(code).matches("\\w{4}-\\w{4}-\\w{4}");
        assertThat(Codes.tidy("code", code)).isEqualTo(code);
        assertThat(Codes.tidy("code", " bc df\u2013gh23 ")).isEqualTo("BCDF-GH23");
    }

    @Test
    void theClassroomsNetworkComesBeforeVirtualOnes() {
        List<InetAddress> order = Origins.likeliestFirst(List.of(
                new Origins.Adapter("docker0", forString("172.17.0.1")),
                new Origins.Adapter("eth1 VirtualBox Host-Only", forString("192.168.56.1")),
                new Origins.Adapter("eth0", forString("169.254.3.4")),
                new Origins.Adapter("wlan0", forString("fd00::1")),
                new Origins.Adapter("wlan0", forString("10.1.2.3"))));

        assertThat(order)
                .extracting(InetAddress::getHostAddress)
                .containsExactly("10.1.2.3", "169.254.3.4", "172.17.0.1", "192.168.56.1");
    }

    @Test
    void loopbackIsNeverOffered() {
        assertThat(Origins.of("http", forString("127.0.0.1"), 8080)).isEmpty();
        assertThat(Origins.of("http", forString("0.0.0.0"), 8080)).noneMatch(origin -> origin.contains("//127."));
        assertThat(Origins.of("https", forString("10.1.2.3"), 8443)).containsExactly("https://10.1.2.3:8443");
    }
}
