alter table students
    add column listed_as text,                        -- their name on the class list, which a rename does not change
    add column invited boolean not null default false; -- added from a class list, and not yet signed in

alter table labs add column feedback_version bigint not null default 0;

-- A teacher's own mark and comment, for one student in one column of the markbook.
create table feedback (
    student_id   text not null references students on delete cascade,
    column_id    text not null,                       -- an assignment's id, or what another source calls its column
    mark         text not null,
    comment      text not null,
    submitted_at timestamptz not null,                -- of the hand-in that the teacher was looking at
    saved_at     timestamptz not null default clock_timestamp(),
    primary key (student_id, column_id)
);
