package lab.sorcerer.gateway.devices;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import lab.sorcerer.gateway.routing.Router;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.ScreenFrame;
import lab.sorcerer.machine.debug.Shown;
import lab.sorcerer.machine.files.Listing;
import lab.sorcerer.proto.v1.AttachRequest;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.AttachStart;
import lab.sorcerer.proto.v1.DeviceServiceGrpc;
import lab.sorcerer.proto.v1.InspectMachineRequest;
import lab.sorcerer.proto.v1.InspectMachineResponse;
import lab.sorcerer.proto.v1.Saved;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.support.EventLoop;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Ids;
import lab.sorcerer.support.Requests;
import lab.sorcerer.support.access.Caller;
import lab.sorcerer.support.access.Guard;
import lab.sorcerer.support.access.Rights;
import lab.sorcerer.support.machines.Frames;
import lab.sorcerer.support.machines.StoredMachine;

/** The device streams. */
public final class DeviceService extends DeviceServiceGrpc.DeviceServiceImplBase {
    private final Database database;
    private final Router router;
    private final Visits visits;
    private final EventLoop loop;

    public DeviceService(Database database, Router router, Visits visits, EventLoop loop) {
        this.loop = loop;
        this.visits = visits;
        this.database = database;
        this.router = router;
    }

    public static void addRules(Guard guard, Rights rights) {
        // The service takes input only after a start that named a writer.
        guard.rule(DeviceServiceGrpc.getAttachMethod(), (caller, request) -> {
            if (request.hasStart()) {
                AttachStart start = request.getStart();
                rights.session(
                        caller,
                        start.getSessionId(),
                        start.getWriter().isEmpty() ? Rights.Access.WATCH : Rights.Access.WRITE);
            }
        });
        guard.rule(
                DeviceServiceGrpc.getInspectMachineMethod(),
                (caller, request) -> rights.session(caller, request.getSessionId(), Rights.Access.READ));
    }

    @Override
    public StreamObserver<AttachRequest> attach(StreamObserver<AttachResponse> responses) {
        return new AttachCall(this::open, router, loop, (ServerCallStreamObserver<AttachResponse>) responses);
    }

    private AttachCall.Opening open(AttachStart start) {
        String id = start.getSessionId();
        // Each caller has writers of their own, so nobody can use up another's numbers.
        String writer = start.getWriter().isEmpty()
                ? ""
                : Ids.forRequest(Caller.current().id(), "writer", start.getWriter());
        Saved saved =
                database.call(sql -> SessionTable.saved(sql, id, writer)).orElseThrow(() -> GrpcErrors.noSession(id));
        visits.note(start);
        return new AttachCall.Opening(writer, saved);
    }

    @Override
    public void inspectMachine(InspectMachineRequest request, StreamObserver<InspectMachineResponse> response) {
        StoredMachine stored = StoredMachine.of(database, request.getSessionId());
        Machine machine = stored.machine();
        ScreenFrame screen = machine.screen();
        InspectMachineResponse.Builder seen = InspectMachineResponse.newBuilder()
                .setStatus(stored.state().status())
                .setFrame(Frames.whole(screen.cells(), screen.glyphs()))
                .setScreenText(screen.toText())
                .setListing(Listing.write(stored.program()))
                .setProgram(stored.text());
        machine.variables()
                .forEach(variable -> seen.addVariablesBuilder()
                        .setName(Shown.text(variable.name()))
                        .setValue(Shown.text(variable.value())));
        Requests.reply(response, seen.build());
    }
}
