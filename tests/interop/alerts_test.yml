# For promtool. All is well for 40 minutes, and then everything goes wrong.
rule_files: [../../packaging/alerts.yml]
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="ospf-speaker"}', values: 1x40 0x20}
      - {series: ospf_speaker_area_synchronised, values: 1x40 0x20}
      - {series: ospf_speaker_diagnoses_total, values: 1x40 2+1x20}
      - {series: ospf_speaker_store_writable, values: 1x40 0x20}
      - {series: 'ospf_speaker_events_total{kind="router-unreachable"}', values: 0x40 1+1x20}
      - {series: 'ospf_speaker_events_total{kind="link-down"}', values: 0x40 1+1x20}
      - {series: 'ospf_speaker_lsas{scope="as"}', values: 100+1x40 90000x20}
    promql_expr_test:
      - expr: ALERTS
        eval_time: 39m
        exp_samples: []
      - expr: count(count by (alertname) (ALERTS{alertstate="firing"}))
        eval_time: 59m
        exp_samples: [{labels: "{}", value: 7}]
