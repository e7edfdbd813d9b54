package lab.sorcerer.cli.remote;

import com.google.protobuf.util.Durations;
import java.util.List;
import java.util.function.Function;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.proto.v1.CreateShareRequest;
import lab.sorcerer.proto.v1.CreateShareResponse;
import lab.sorcerer.proto.v1.ListSharesRequest;
import lab.sorcerer.proto.v1.RevokeShareRequest;
import lab.sorcerer.proto.v1.Share;
import lab.sorcerer.proto.v1.ShareServiceGrpc;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Let others into a session, by links that expire.")
public final class SharesCommand extends ClassroomCommand {
    @Command(description = "Make a link to a session.")
    void create(
            @Parameters(paramLabel = "SESSION") String session,
            @Option(names = "--write", description = "Let its holders type.") boolean write,
            @Option(
                            names = "--for",
                            paramLabel = "TIME",
                            defaultValue = "1d",
                            description = "How long it works, such as 45m, 2h or 7d; by default, 1d.")
                    String lifetime) {
        CreateShareRequest request = CreateShareRequest.newBuilder()
                .setRequestId(Remote.requestId())
                .setSessionId(session)
                .setWritable(write)
                .setLifetime(Durations.fromSeconds(seconds(lifetime)))
                .build();
        CreateShareResponse made = call(stub -> stub.createShare(request));
        show(
                made,
                "Share:  " + made.getShare().getId(),
                "Link:   " + link("/share#" + made.getToken()),
                "Until:  " + time(made.getShare().getExpireTime()));
    }

    private static long seconds(String time) {
        if (!time.matches("[0-9]{1,6}[smhd]")) {
            throw Failure.badCall("--for takes a time such as 30s, 45m, 2h or 7d, not " + time);
        }
        int unit = List.of(1, 60, 3_600, 86_400).get("smhd".indexOf(time.charAt(time.length() - 1)));
        return unit * Long.parseLong(time.substring(0, time.length() - 1));
    }

    @Command(description = "List the links to a session that still work.")
    void list(@Parameters(paramLabel = "SESSION") String session) {
        List<Share> shares = call(stub -> stub.listShares(
                        ListSharesRequest.newBuilder().setSessionId(session).build()))
                .getSharesList();
        table(
                token -> new Page<>(shares, ""),
                "%-16s  %-10s  %s",
                List.of("SHARE", "ACCESS", "UNTIL"),
                share -> List.of(
                        share.getId(), share.getWritable() ? "read-write" : "read-only", time(share.getExpireTime())));
    }

    @Command(description = "Withdraw a link, and end its open streams.")
    void revoke(@Parameters(paramLabel = "SHARE") String id) {
        call(stub ->
                stub.revokeShare(RevokeShareRequest.newBuilder().setShareId(id).build()));
    }

    private <T> T call(Function<ShareServiceGrpc.ShareServiceBlockingStub, T> call) {
        return ask(remote -> remote.call(ShareServiceGrpc::newBlockingStub, call));
    }
}
