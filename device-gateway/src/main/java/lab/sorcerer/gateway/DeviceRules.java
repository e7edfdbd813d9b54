package lab.sorcerer.gateway;

import lab.sorcerer.proto.v1.AttachStart;
import lab.sorcerer.proto.v1.DeviceServiceGrpc;
import lab.sorcerer.support.access.Guard;
import lab.sorcerer.support.access.Rights;

/** Who may make each call of {@link DeviceService}. */
final class DeviceRules {
    private DeviceRules() {}

    static void addTo(Guard guard, Rights rights) {
        // The service takes input only after a start that named a writer.
        guard.rule(DeviceServiceGrpc.getAttachMethod(), (caller, request) -> {
            if (request.hasStart()) {
                AttachStart start = request.getStart();
                rights.session(
                        caller,
                        start.getSessionId(),
                        start.getWriter().isEmpty() ? Rights.Access.READ : Rights.Access.WRITE);
            }
        });
    }
}
