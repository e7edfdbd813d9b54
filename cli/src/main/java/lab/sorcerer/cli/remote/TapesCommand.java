package lab.sorcerer.cli.remote;

import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.machine.files.Tape;
import lab.sorcerer.proto.v1.CreateTapeRequest;
import lab.sorcerer.proto.v1.Deck;
import lab.sorcerer.proto.v1.DeleteTapeRequest;
import lab.sorcerer.proto.v1.EjectTapeRequest;
import lab.sorcerer.proto.v1.GetDeckRequest;
import lab.sorcerer.proto.v1.GetDeckResponse;
import lab.sorcerer.proto.v1.GetTapeRequest;
import lab.sorcerer.proto.v1.GetTapeResponse;
import lab.sorcerer.proto.v1.InsertTapeRequest;
import lab.sorcerer.proto.v1.ListTapesRequest;
import lab.sorcerer.proto.v1.ListTapesResponse;
import lab.sorcerer.proto.v1.TapeContent;
import lab.sorcerer.proto.v1.TapeServiceGrpc;
import lab.sorcerer.proto.v1.WindTapeRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Keep tapes on a server, and work the decks of its sessions.")
public final class TapesCommand extends RemoteCommand {
    private final String requestId = Remote.requestId();

    /** One deck of one session. */
    static final class Place {
        @Parameters(index = "0", paramLabel = "SESSION")
        String session = "";

        @Option(names = "--unit", paramLabel = "1|2", description = "The deck. Default: 1.")
        int unit = 1;
    }

    @Command(
            description =
                    "Store a tape, a recording or a program as a new tape, and print its id. With no FILE, a blank one.")
    void create(
            @Parameters(paramLabel = "FILE", arity = "0..1") @Nullable Path file,
            @Option(
                            names = "--name",
                            paramLabel = "NAME",
                            description = "By default, the file's name without its ending.")
                    @Nullable
                    String name) {
        String label = requireNonNullElse(
                name,
                file == null ? "Blank" : String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", ""));
        CreateTapeRequest.Builder request =
                CreateTapeRequest.newBuilder().setRequestId(requestId).setName(label);
        if (file != null) {
            // Sound is decoded here, being far larger than what it holds.
            Tape tape = UserFiles.read(
                    file, in -> Tape.read(in, program -> program.name().isEmpty() ? label : program.name()));
            request.setFile(ByteString.copyFrom(tape.image()));
        }
        var made = call(stub -> stub.createTape(request.build())).getTape();
        show(made, made.getId());
    }

    @Command(description = "List the tapes, newest first.")
    void list(
            @Option(names = "--owner", paramLabel = "ID", defaultValue = "", description = "Whose, if not yours.")
                    String owner) {
        with(remote -> table(
                token -> {
                    ListTapesResponse page = remote.tapes(stub -> stub.listTapes(ListTapesRequest.newBuilder()
                            .setOwner(owner)
                            .setPageToken(token)
                            .build()));
                    return new Page<>(page.getTapesList(), page.getNextPageToken());
                },
                "%-16s  %7s  %-19s  %s",
                List.of("TAPE", "BYTES", "RECORDED", "NAME"),
                tape -> List.of(tape.getId(), tape.getLength(), time(tape.getUpdateTime()), tape.getName())));
    }

    @Command(description = "List the files on a tape; or write it to OUT, a .tape or .wav file.")
    void get(
            @Parameters(index = "0", paramLabel = "TAPE") String id,
            @Parameters(index = "1", paramLabel = "OUT", arity = "0..1") @Nullable Path out) {
        if (out != null && !List.of("tape", "wav").contains(UserFiles.ending(out))) {
            throw Failure.badCall(out + ": OUT must end in .tape or .wav");
        }
        GetTapeResponse tape = call(
                stub -> stub.getTape(GetTapeRequest.newBuilder().setTapeId(id).build()));
        if (out == null) {
            show(
                    tape,
                    lines(tape.getTape().getName() + ": " + tape.getTape().getLength() + " bytes", tape.getContent()));
        } else {
            UserFiles.writeTape(out, Tape.of(tape.getContent().getImage().toByteArray()), Tape.Speed.BAUD_1200);
        }
    }

    @Command(description = "Delete a tape.")
    void delete(@Parameters(paramLabel = "TAPE") String id) {
        call(stub ->
                stub.deleteTape(DeleteTapeRequest.newBuilder().setTapeId(id).build()));
    }

    @Command(description = "Put a tape in a session's deck, rewound.")
    void insert(@Mixin Place place, @Parameters(index = "1", paramLabel = "TAPE") String id) {
        call(stub -> stub.insertTape(InsertTapeRequest.newBuilder()
                .setRequestId(requestId)
                .setSessionId(place.session)
                .setUnit(place.unit)
                .setTapeId(id)
                .build()));
    }

    @Command(description = "Take the tape out of a session's deck.")
    void eject(@Mixin Place place) {
        call(stub -> stub.ejectTape(EjectTapeRequest.newBuilder()
                .setRequestId(requestId)
                .setSessionId(place.session)
                .setUnit(place.unit)
                .build()));
    }

    @Command(description = "Rewind the tape in a session's deck.")
    void rewind(@Mixin Place place) {
        call(stub -> stub.windTape(WindTapeRequest.newBuilder()
                .setRequestId(requestId)
                .setSessionId(place.session)
                .setUnit(place.unit)
                .build()));
    }

    @Command(description = "Show what is in a session's deck.")
    void deck(@Mixin Place place) {
        GetDeckResponse found = call(stub -> stub.getDeck(GetDeckRequest.newBuilder()
                .setSessionId(place.session)
                .setUnit(place.unit)
                .build()));
        Deck deck = found.getDeck();
        String tape = deck.getTapeId().isEmpty() ? "a copy" : "tape " + deck.getTapeId();
        String state = tape + ", at byte " + deck.getPosition() + " of " + deck.getLength();
        show(
                found,
                lines(
                        (deck.getHasTape() ? state : "no tape") + (deck.getMotorOn() ? ", motor on" : ""),
                        found.getContent()));
    }

    private static String[] lines(String heading, TapeContent content) {
        Stream<String> files = content.getFilesList().stream()
                .map(file -> "%-5s  %-5s  %5d  %s"
                        .formatted(
                                file.getName(),
                                file.getBasic() ? "BASIC" : "code",
                                file.getLength(),
                                file.getDamage().isEmpty() ? "whole" : file.getDamage()));
        return Stream.concat(Stream.of(heading), files).toArray(String[]::new);
    }

    private <T> T call(Function<TapeServiceGrpc.TapeServiceBlockingStub, T> call) {
        return ask(remote -> remote.tapes(call));
    }
}
