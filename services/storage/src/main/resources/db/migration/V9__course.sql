-- A task's machine, or the practice machine. It is not listed, nor counted towards the quota of sessions.
alter table sessions add column in_course boolean not null default false;

alter table labs
    add column open_lessons text[] not null default '{}',
    add column course_revision integer not null default 0, -- counts imports
    add column course_request_id text not null default '',
    add column course_version bigint not null default 0;

-- What a lab has in place of the built-in course.
create table imported_courses (
    lab_id     text primary key references labs on delete cascade,
    definition bytea not null,                        -- sorcerer.v1.Course
    files      bytea not null                         -- its folder, as a ZIP file
);

-- One learner's work on one task. A learner is a student, a teacher or the operator.
create table course_work (
    owner        text not null,
    task_id      text not null,                       -- empty for the practice machine
    session_id   text references sessions on delete set null,
    hints_opened integer not null default 0,
    attempts     integer not null default 0,
    done         boolean not null default false,
    request_id   text not null default '',
    mistake      bytea,                               -- sorcerer.v1.TaskMistake, of the latest attempt
    attempted_at timestamptz,
    text         bytea,                               -- of the hand-in that counts, as it was typed, in UTF-8
    submitted_at timestamptz,
    primary key (owner, task_id)
);
create index course_work_by_session on course_work (session_id);

-- Where each learner last was.
create table course_places (
    owner      text primary key,
    lesson_id  text not null,
    step       integer not null,
    task_id    text not null,                         -- if the step is a task, which an import may move
    arrived_at timestamptz not null default clock_timestamp()
);
