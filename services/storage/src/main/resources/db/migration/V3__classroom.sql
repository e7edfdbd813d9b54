create index tokens_by_principal on tokens (principal, created_at);

-- Who has just lost a right: a principal, or every student of a lab. Each process checks their open streams again.
create table revocations (
    subject    text not null,
    revoked_at timestamptz not null default clock_timestamp()
);
create index revocations_by_age on revocations (revoked_at);

create table teachers (
    id         text primary key,
    name       text not null,
    created_at timestamptz not null default clock_timestamp()
);

create table labs (
    id                  text primary key,
    teacher             text not null,                -- a teacher's id, or the operator's
    name                text not null,
    join_code           text not null unique,         -- in the clear, since the teacher shows it again and again
    joining_open        boolean not null default true,
    paused              boolean not null default false,
    session_id          text not null unique references sessions,
    shown_session_id    text references sessions on delete set null,
    version             bigint not null default 0,    -- rises with every change that a watcher should see
    assignments_version bigint not null default 0,
    marks_version       bigint not null default 0,
    created_at          timestamptz not null default clock_timestamp()
);
create index labs_by_teacher on labs (teacher, created_at, id);
create index labs_showing on labs (shown_session_id) where shown_session_id is not null;

create table students (
    id             text primary key,                  -- begins with the lab's id and a hyphen
    lab_id         text not null references labs,
    name           text not null,
    code_hash      bytea not null unique,
    session_id     text not null unique references sessions,
    hand_raised_at timestamptz,
    joined_at      timestamptz not null default clock_timestamp(),
    unique (lab_id, name)
);

-- Who is attached to a student's machine. A row counts while its node is alive.
create table visits (
    id         text primary key,
    student_id text not null references students on delete cascade,
    visitor    text not null,                         -- STUDENT for its owner, TEACHER, OPERATOR or GUEST
    typing     boolean not null,
    node       text not null
);
create index visits_by_student on visits (student_id);

create table shares (
    id         text primary key,
    session_id text not null references sessions on delete cascade,
    token_hash bytea not null unique,
    writable   boolean not null,
    expires_at timestamptz not null,
    created_at timestamptz not null default clock_timestamp()
);
create index shares_by_session on shares (session_id);

create table assignments (
    id         text primary key,
    lab_id     text not null references labs on delete cascade,
    revision   integer not null,
    title      text not null,
    definition bytea not null,                        -- sorcerer.v1.Assignment
    created_at timestamptz not null default clock_timestamp()
);
create index assignments_by_lab on assignments (lab_id);

-- Each student's latest submission.
create table submissions (
    assignment_id text not null references assignments on delete cascade,
    student_id    text not null references students on delete cascade,
    request_id    text not null,
    attempts      integer not null,
    program       bytea not null,                     -- crunched
    revision      integer not null,                   -- of the assignment that it was marked against
    verdicts      bytea not null,                     -- the number of a sorcerer.v1.Verdict for each case
    results       bytea not null,                     -- sorcerer.v1.Submission, with only its results
    submitted_at  timestamptz not null default clock_timestamp(),
    primary key (assignment_id, student_id)
);
create index submissions_by_student on submissions (student_id);
