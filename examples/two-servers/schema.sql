create table tasks (
  id serial primary key,
  title text not null,
  done boolean not null default false
);

insert into tasks (title) values ('Sample: open this page in a second window'), ('Sample: finish a task there');
