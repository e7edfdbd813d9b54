package lab.sorcerer.cli.remote;

import com.google.protobuf.ByteString;
import io.grpc.Channel;
import io.grpc.StatusRuntimeException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.proto.v1.AccountServiceGrpc;
import lab.sorcerer.proto.v1.GetAccountRequest;
import lab.sorcerer.proto.v1.StudentFailure;

/** What the commands for teachers, labs, assignments and share links have in common. */
abstract class ClassroomCommand extends RemoteCommand {
    <T> T accounts(Function<AccountServiceGrpc.AccountServiceBlockingStub, T> call) {
        return ask(remote -> remote.call(AccountServiceGrpc::newBlockingStub, call));
    }

    /** A link to a page, at an address that other computers can open if the server knows of one. */
    String link(String page) {
        String given = ask(Remote::url);
        if (!URI.create(given).getHost().matches("localhost|127\\..*|\\[::1]")) {
            return given + page;
        }
        List<String> origins = accounts(stub -> stub.getAccount(GetAccountRequest.getDefaultInstance()))
                .getOriginsList();
        return (origins.isEmpty() ? given : origins.get(0)) + page;
    }

    /** Writes a file that the server streams in pieces. */
    <T> void download(Path file, Function<Channel, Iterator<T>> call, Function<T, ByteString> data) {
        with(remote -> UserFiles.write(file, out -> {
            try {
                Iterator<T> pieces = call.apply(remote.channel());
                while (pieces.hasNext()) {
                    data.apply(pieces.next()).writeTo(out);
                }
            } catch (StatusRuntimeException e) {
                throw remote.failure(e.getStatus());
            }
        }));
    }

    /** Names each student whom a call for everyone did not reach, and fails if there are any. */
    void report(List<StudentFailure> failures) {
        failures.forEach(failure -> streams().complain(failure.getName() + ": " + failure.getMessage()));
        if (!failures.isEmpty()) {
            throw new Failure(Failure.FAILED, "it did not reach every student");
        }
    }

    /** Refuses what cannot be undone, unless it was confirmed. */
    static void confirm(boolean yes, String loss) {
        if (!yes) {
            throw Failure.badCall("this deletes " + loss + " for good; add --yes if you mean it");
        }
    }
}
