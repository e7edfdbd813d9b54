package lab.sorcerer.gateway.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import lab.sorcerer.machine.editing.Renumbering;
import lab.sorcerer.machine.files.Checker;
import lab.sorcerer.machine.files.Listing;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.ProgramFileException;
import lab.sorcerer.machine.files.Tape;
import lab.sorcerer.machine.files.Warning;
import lab.sorcerer.proto.v1.CheckListingRequest;
import lab.sorcerer.proto.v1.CheckListingResponse;
import lab.sorcerer.proto.v1.ConvertFileRequest;
import lab.sorcerer.proto.v1.ConvertFileResponse;
import lab.sorcerer.proto.v1.FileServiceGrpc;
import lab.sorcerer.proto.v1.ListingWarning;
import lab.sorcerer.proto.v1.ReadFileRequest;
import lab.sorcerer.proto.v1.ReadFileResponse;
import lab.sorcerer.proto.v1.RenumberListingRequest;
import lab.sorcerer.proto.v1.RenumberListingResponse;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Requests;
import lab.sorcerer.support.Threads;
import lab.sorcerer.support.access.Guard;
import lab.sorcerer.support.access.Rights;
import lab.sorcerer.support.admission.Account;
import lab.sorcerer.support.admission.ProcessorTime;
import lab.sorcerer.support.admission.SharedLimit;
import lab.sorcerer.support.admission.SharedLimit.Shares;
import lab.sorcerer.support.machines.ProgramFiles;

/** The command line's reader, checker and writers, as calls. */
public final class FileService extends FileServiceGrpc.FileServiceImplBase {
    /** The largest recording, either way. */
    static final int WAV_BYTES = 256 << 20;

    private static final long MB = 1 << 20;
    /** Eleven bits a byte, at 44,100 samples of two bytes a second. */
    private static final int WAV_BYTES_PER_BYTE_AT_1_BAUD = 11 * 88_200;

    private final SharedLimit uploadMemory =
            new SharedLimit("files being read", new Shares(MB / 8, 4 * MB, 16 * MB, 16 * MB, 48 * MB));
    private final SharedLimit spoolSpace =
            new SharedLimit("recordings being read", new Shares(16 * MB, WAV_BYTES, WAV_BYTES, 512 * MB, 1024 * MB));
    private final SharedLimit downloads = new SharedLimit("downloads under way", new Shares(1, 4, 8, 25, 50));
    private final ExecutorService writers = Executors.newCachedThreadPool(Threads.named("download"));

    /** They reach nothing that is stored, so any token will do. */
    public static void addRules(Guard guard, Rights rights) {
        guard.rule(FileServiceGrpc.getCheckListingMethod(), (caller, request) -> rights.person(caller));
        guard.rule(FileServiceGrpc.getRenumberListingMethod(), (caller, request) -> rights.person(caller));
        guard.rule(FileServiceGrpc.getReadFileMethod(), (caller, request) -> rights.person(caller));
        guard.rule(FileServiceGrpc.getConvertFileMethod(), (caller, request) -> rights.person(caller));
    }

    @Override
    public void checkListing(CheckListingRequest request, StreamObserver<CheckListingResponse> response) {
        Requests.reply(
                response,
                CheckListingResponse.newBuilder()
                        .addAllWarnings(messages(Checker.check(request.getListing())))
                        .build());
    }

    @Override
    public void renumberListing(RenumberListingRequest request, StreamObserver<RenumberListingResponse> response) {
        try {
            Renumbering.Result result = Renumbering.renumber(
                    request.getListing(),
                    request.hasStart() ? request.getStart() : Renumbering.USUAL_STEP,
                    request.hasStep() ? request.getStep() : Renumbering.USUAL_STEP);
            Requests.reply(
                    response,
                    RenumberListingResponse.newBuilder()
                            .setListing(result.text())
                            .addAllWarnings(messages(result.warnings()))
                            .build());
        } catch (ProgramFileException e) {
            throw GrpcErrors.invalid(e.getMessage());
        }
    }

    private static List<ListingWarning> messages(List<Warning> warnings) {
        return warnings.stream()
                .map(warning -> ListingWarning.newBuilder()
                        .setLine(warning.line())
                        .setColumn(warning.column())
                        .setLength(warning.length())
                        .setMessage(warning.message())
                        .build())
                .toList();
    }

    @Override
    public StreamObserver<ReadFileRequest> readFile(StreamObserver<ReadFileResponse> response) {
        return new Upload(uploadMemory.lease(Account.current()), spoolSpace.lease(Account.current()), response);
    }

    @Override
    public void convertFile(ConvertFileRequest request, StreamObserver<ConvertFileResponse> response) {
        Download.Content content = convert(request);
        Download download = new Download((ServerCallStreamObserver<ConvertFileResponse>) response);
        SharedLimit.Lease slot = downloads.take(Account.current(), 1);
        writers.execute(ProcessorTime.charged(() -> {
            try (slot) {
                download.send(content);
            }
        }));
    }

    private static Download.Content convert(ConvertFileRequest request) {
        String name = Requests.name("name", request.getName());
        try {
            return switch (request.getForm()) {
                case FILE_FORM_LISTING ->
                    bytes(Listing.write(ProgramFiles.read(request.getFile()).program())
                            .getBytes(UTF_8));
                case FILE_FORM_BIN -> {
                    ProgramFile file = ProgramFiles.read(request.getFile());
                    yield bytes(file.toBin(label(file, name)));
                }
                case FILE_FORM_TAPE -> bytes(tape(request, name).image());
                case FILE_FORM_WAV -> wav(tape(request, name), Tape.Speed.BAUD_1200, 1200);
                case FILE_FORM_WAV_300 -> wav(tape(request, name), Tape.Speed.BAUD_300, 300);
                case FILE_FORM_UNSPECIFIED, UNRECOGNIZED -> throw GrpcErrors.invalid("say which form to write");
            };
        } catch (ProgramFileException | IOException e) {
            throw GrpcErrors.invalid(e.getMessage());
        }
    }

    private static Tape tape(ConvertFileRequest request, String name) throws IOException, ProgramFileException {
        return Tape.read(request.getFile().newInput(), file -> label(file, name));
    }

    private static String label(ProgramFile file, String name) {
        return file.name().isEmpty() ? name : file.name();
    }

    private static Download.Content bytes(byte[] bytes) {
        return out -> out.write(bytes);
    }

    private static Download.Content wav(Tape tape, Tape.Speed speed, int baud) {
        if ((long) tape.image().length * WAV_BYTES_PER_BYTE_AT_1_BAUD / baud > WAV_BYTES) {
            throw GrpcErrors.invalid("the recording would be over 256 MiB; take the tape as a .tape file");
        }
        return out -> tape.writeWav(out, speed);
    }
}
