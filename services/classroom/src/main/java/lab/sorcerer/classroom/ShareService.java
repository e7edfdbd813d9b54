package lab.sorcerer.classroom;

import com.google.protobuf.util.Durations;
import io.grpc.stub.StreamObserver;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import lab.sorcerer.proto.v1.CreateShareRequest;
import lab.sorcerer.proto.v1.CreateShareResponse;
import lab.sorcerer.proto.v1.ListSharesRequest;
import lab.sorcerer.proto.v1.ListSharesResponse;
import lab.sorcerer.proto.v1.RevokeShareRequest;
import lab.sorcerer.proto.v1.RevokeShareResponse;
import lab.sorcerer.proto.v1.Share;
import lab.sorcerer.proto.v1.ShareServiceGrpc;
import lab.sorcerer.storage.Columns;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Ids;
import lab.sorcerer.support.Requests;
import lab.sorcerer.support.access.Caller;
import lab.sorcerer.support.access.OpenStreams;
import lab.sorcerer.support.access.Tokens;

/** Links to one session. */
final class ShareService extends ShareServiceGrpc.ShareServiceImplBase {
    private static final int MOST_LINKS = 20;
    private static final Duration USUAL_LIFETIME = Duration.ofDays(1);
    private static final Duration LONGEST_LIFETIME = Duration.ofDays(90);

    private final Database database;

    ShareService(Database database) {
        this.database = database;
    }

    @Override
    public void createShare(CreateShareRequest request, StreamObserver<CreateShareResponse> response) {
        String session = request.getSessionId();
        String id = Ids.forRequest(
                Caller.current().id(), "share " + session, Requests.id("request_id", request.getRequestId()));
        long lifetime = lifetimeMillis(request);
        String token = Ids.random();
        Share share = database.transact(sql -> {
            sql.lock("shares of " + session);
            // A worker's clock may be ahead of this one.
            long historyFrom = Math.max(
                    System.currentTimeMillis(),
                    SessionTable.state(sql, session)
                                    .orElseThrow(() -> GrpcErrors.noSession(session))
                                    .historyEnd()
                            + 1);
            sql.update("delete from shares where session_id = ? and expires_at <= now()", session);
            sql.update("""
                    insert into shares (id, session_id, token_hash, writable, expires_at, history_from)
                    values (?, ?, ?, ?, now() + ? * interval '1 millisecond', ?)
                    on conflict (id) do update set token_hash = excluded.token_hash
                    """, id, session, Tokens.hash(token), request.getWritable(), lifetime, historyFrom);
            if (list(sql, session).size() > MOST_LINKS) {
                throw GrpcErrors.exhausted("the session has " + MOST_LINKS + " links already; revoke one");
            }
            return get(sql, id);
        });
        Requests.reply(
                response,
                CreateShareResponse.newBuilder().setShare(share).setToken(token).build());
    }

    private static long lifetimeMillis(CreateShareRequest request) {
        if (!request.hasLifetime()) {
            return USUAL_LIFETIME.toMillis();
        }
        long seconds = request.getLifetime().getSeconds();
        if (!Durations.isValid(request.getLifetime()) || seconds < 1 || seconds > LONGEST_LIFETIME.toSeconds()) {
            throw GrpcErrors.invalid("a link lasts from one second to " + LONGEST_LIFETIME.toDays() + " days");
        }
        return Durations.toMillis(request.getLifetime());
    }

    @Override
    public void listShares(ListSharesRequest request, StreamObserver<ListSharesResponse> response) {
        List<Share> shares = database.call(sql -> list(sql, request.getSessionId()));
        Requests.reply(
                response, ListSharesResponse.newBuilder().addAllShares(shares).build());
    }

    @Override
    public void revokeShare(RevokeShareRequest request, StreamObserver<RevokeShareResponse> response) {
        database.transaction(sql -> revoke(sql, request.getShareId()));
        Requests.reply(response, RevokeShareResponse.getDefaultInstance());
    }

    static void revoke(Sql sql, String id) {
        sql.update("delete from shares where id = ?", id);
        OpenStreams.checkAgain(sql, id);
    }

    static Share get(Sql sql, String id) {
        return sql.first(ShareService::share, "select * from shares where id = ?", id)
                .orElseThrow(() -> GrpcErrors.notFound("there is no link " + id));
    }

    private static List<Share> list(Sql sql, String session) {
        return sql.list(
                ShareService::share,
                "select * from shares where session_id = ? and expires_at > now() order by created_at desc",
                session);
    }

    private static Share share(ResultSet row) throws SQLException {
        return Share.newBuilder()
                .setId(row.getString("id"))
                .setSessionId(row.getString("session_id"))
                .setWritable(row.getBoolean("writable"))
                .setExpireTime(Columns.time(row, "expires_at"))
                .setCreateTime(Columns.time(row, "created_at"))
                .build();
    }
}
