-- Cassettes. A deck holds its own copy in the session's snapshot, and what it records is added to the row here.
create table tapes (
    id         text primary key,
    owner      text not null,
    name       text not null,
    image      bytea not null,
    created_at timestamptz not null default clock_timestamp(),
    updated_at timestamptz not null default clock_timestamp()
);
create index tapes_by_owner on tapes (owner, created_at, id);
