-- A running process of the platform. Its id is new at each start.
create table nodes (
    id           text primary key,
    name         text not null,
    roles        text[] not null,
    address      text not null,
    token_hash   bytea not null unique,
    load         integer not null,
    capacity     integer not null,
    draining     boolean not null,
    heartbeat_at timestamptz not null
);

-- The lease: a node that has been silent for longer has lost its sessions.
create view live_nodes as
    select * from nodes where heartbeat_at > clock_timestamp() - interval '3 seconds';

create table tokens (
    hash       bytea primary key,
    principal  text not null,
    role       text not null,
    created_at timestamptz not null default now()
);

-- Most commits change no indexed column, and the spare room lets them stay on their page.
create table sessions (
    id         text primary key,
    owner      text not null,
    name       text not null,
    ram_kb     integer not null,
    snapshot   bytea not null,
    status     bytea not null,               -- sorcerer.v1.SessionStatus
    ledger     bytea not null,               -- sorcerer.internal.v1.Ledger
    worker     text,                         -- the node that holds it, or that it was handed to
    epoch      bigint not null default 0,
    version    bigint not null default 0,
    runnable   boolean not null,             -- whether it needs a worker though nobody types
    set_aside  text,                         -- why no worker may take it
    created_at timestamptz not null default clock_timestamp(),
    updated_at timestamptz not null default clock_timestamp()
) with (fillfactor = 60);
create index sessions_by_owner on sessions (owner, created_at, id);
create index sessions_runnable on sessions (worker) where runnable;

-- The number of each writer's last applied input.
create table session_writers (
    session_id text not null references sessions on delete cascade,
    writer     text not null,
    mark       bigint not null,
    used_at    timestamptz not null default now(),
    primary key (session_id, writer)
) with (fillfactor = 80);

create table deleted_sessions (
    id         text primary key,
    owner      text not null,
    deleted_at timestamptz not null default now()
);

-- Committed events. A row stays until its events have come back from Kafka into the archive.
create table outbox (
    id             bigint generated always as identity primary key,
    session_id     text not null,
    first_sequence bigint not null,
    last_sequence  bigint not null,
    events         bytea not null,           -- sorcerer.internal.v1.EventBatch
    created_at     timestamptz not null default now(),
    published_at   timestamptz,
    unique (session_id, first_sequence)
) with (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 5000);
create index outbox_unpublished on outbox (id) where published_at is null;

create table transcripts (
    session_id text primary key,
    owner      text not null,
    archived   int8multirange not null default '{}',   -- the sequence numbers that have been archived
    size       bigint not null default 0,
    created_at timestamptz not null default clock_timestamp(),
    updated_at timestamptz not null default clock_timestamp()
) with (fillfactor = 80);
create index transcripts_by_owner on transcripts (owner, created_at, session_id);

create table transcript_chunks (
    session_id     text not null references transcripts on delete cascade,
    first_sequence bigint not null,
    last_sequence  bigint not null,
    events         bytea not null,           -- sorcerer.internal.v1.EventBatch
    happened_at    timestamptz not null,
    primary key (session_id, last_sequence)
);
create index transcript_chunks_by_age on transcript_chunks (happened_at);

create table transcript_runs (
    session_id     text not null references transcripts on delete cascade,
    run            integer not null,
    first_sequence bigint not null,
    last_sequence  bigint,                   -- null while it goes on
    started_at     timestamptz not null,
    ended          bytea,                    -- sorcerer.events.v1.RunEnded
    primary key (session_id, run)
);

-- Kafka records that the archiver could not use.
create table rejected_records (
    topic_partition integer not null,
    record_offset   bigint not null,
    reason          text not null,
    value           bytea,
    rejected_at     timestamptz not null default now(),
    primary key (topic_partition, record_offset)
);

-- Equal programs are stored once.
create table program_contents (
    hash     bytea primary key,
    crunched bytea not null
);

create table programs (
    id     bigint generated always as identity primary key,
    owner  text not null,
    name   text collate "C" not null,
    latest integer not null default 0,
    unique (owner, name)
);

create table program_revisions (
    program_id bigint not null references programs on delete cascade,
    revision   integer not null,
    hash       bytea not null references program_contents,
    created_at timestamptz not null default now(),
    primary key (program_id, revision)
);
create index program_revisions_by_content on program_revisions (hash);

-- Which revision answered each request to save.
create table program_requests (
    program_id bigint not null references programs on delete cascade,
    request_id text not null,
    revision   integer not null,
    primary key (program_id, request_id)
);
