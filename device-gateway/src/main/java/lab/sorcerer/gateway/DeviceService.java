package lab.sorcerer.gateway;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import lab.sorcerer.gateway.routing.Router;
import lab.sorcerer.proto.v1.AttachRequest;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.DeviceServiceGrpc;
import lab.sorcerer.storage.Database;

/** The device streams. */
final class DeviceService extends DeviceServiceGrpc.DeviceServiceImplBase {
    private final Database database;
    private final Router router;

    DeviceService(Database database, Router router) {
        this.database = database;
        this.router = router;
    }

    @Override
    public StreamObserver<AttachRequest> attach(StreamObserver<AttachResponse> responses) {
        return new AttachCall(database, router, (ServerCallStreamObserver<AttachResponse>) responses);
    }
}
