-- A session's inputs since its row before, and perhaps the snapshot that they led to. What follows the last row is in
-- the session's ledger. There is no foreign key, since a long history is deleted a little at a time.
create table history (
    session_id  text not null,
    number      bigint not null,
    happened_at bigint not null,             -- at its end, in milliseconds since 1970
    statements  bigint not null,             -- started, at its end
    size        integer not null,
    log         bytea not null,              -- sorcerer.internal.v1.InputLog
    marks       bytea not null,              -- sorcerer.internal.v1.MarkList
    checkpoint  bytea,                       -- with its tapes taken out
    primary key (session_id, number)
);
create index history_checkpoints on history (session_id, number) include (happened_at, statements)
    where checkpoint is not null;
create index history_by_age on history (happened_at);

-- What each checkpoint's tapes have that the one before lacked. A piece that starts at 0 begins another tape.
create table history_tapes (
    session_id text not null,
    unit       integer not null,
    number     bigint not null,
    start      integer not null,
    bytes      bytea not null,
    primary key (session_id, unit, number)
);

-- The earliest time of the session's history that the link reaches.
alter table shares add column history_from bigint not null default ceil(extract(epoch from now()) * 1000);

-- A session's row is rewritten at every commit, and its snapshot is compressed already: keep it in one piece.
alter table sessions set (toast_tuple_target = 8160);
