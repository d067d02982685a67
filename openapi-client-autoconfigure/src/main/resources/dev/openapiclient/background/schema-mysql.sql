-- Background calls, for MariaDB and MySQL. The columns are those that db-scheduler expects.
-- Its own types will not do: a blob ends at 64 kB, and a timestamp in 2038. Times are stored in UTC.
create table if not exists openapi_client_calls (
  task_name            varchar(200) not null,
  task_instance        varchar(200) not null,
  task_data            longblob,
  execution_time       datetime(6) not null,
  picked               boolean not null,
  picked_by            varchar(200),
  last_success         datetime(6),
  last_failure         datetime(6),
  consecutive_failures int,
  last_heartbeat       datetime(6),
  version              bigint not null,
  priority             smallint,
  primary key (task_instance, task_name),
  index openapi_client_calls_queue (picked, task_name, execution_time),
  index openapi_client_calls_due (execution_time),
  index openapi_client_calls_heartbeat (last_heartbeat)
) engine = InnoDB default character set utf8mb4 collate utf8mb4_bin;
