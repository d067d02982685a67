-- Background calls. The columns are those that db-scheduler expects.
create table if not exists openapi_client_calls (
  task_name            text not null,
  task_instance        text not null,
  task_data            bytea,
  execution_time       timestamp with time zone not null,
  picked               boolean not null,
  picked_by            text,
  last_success         timestamp with time zone,
  last_failure         timestamp with time zone,
  consecutive_failures int,
  last_heartbeat       timestamp with time zone,
  version              bigint not null,
  priority             smallint,
  primary key (task_instance, task_name)
);
create index if not exists openapi_client_calls_due on openapi_client_calls (execution_time);
create index if not exists openapi_client_calls_heartbeat on openapi_client_calls (last_heartbeat);
create index if not exists openapi_client_calls_queue on openapi_client_calls (task_name, execution_time) where not picked;
