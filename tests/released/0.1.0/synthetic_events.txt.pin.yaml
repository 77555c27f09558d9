format_version: 1
service: http://127.0.0.1:45657/fdsnws/event/1/query
query:
  starttime: '2020-01-01T00:00:00'
  endtime: '2020-02-01T00:00:00'
  orderby: time-asc
  format: text
retrieved: '2026-12-20T05:27:06+00:00'
event_count: 1
sha256: 9a3d4f196af74223d4866437aa0cb64441488f8cec9cc171621339e60978052b
