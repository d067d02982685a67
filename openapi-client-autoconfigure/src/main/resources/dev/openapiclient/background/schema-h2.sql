-- Background calls. The columns are those that db-scheduler expects.
create table if not exists openapi_client_calls (
  task_name            varchar(200) not null,
  task_instance        varchar(200) not null,
  task_data            blob,
  execution_time       timestamp(6) with time zone not null,
  picked               boolean not null,
  picked_by            varchar(200),
  last_success         timestamp(6) with time zone,
  last_failure         timestamp(6) with time zone,
  consecutive_failures int,
  last_heartbeat       timestamp(6) with time zone,
  version              bigint not null,
  priority             smallint,
  primary key (task_instance, task_name)
);
create index if not exists openapi_client_calls_due on openapi_client_calls (execution_time);
create index if not exists openapi_client_calls_heartbeat on openapi_client_calls (last_heartbeat);
