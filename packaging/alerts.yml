# Example Prometheus rules for ospf-speaker, scraped as the job "ospf-speaker".
groups:
  - name: ospf-speaker
    rules:
      - alert: OspfSpeakerDown
        expr: up{job="ospf-speaker"} == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} does not answer."
      - alert: OspfAreaUnwatched
        expr: ospf_speaker_area_synchronised == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Changes in {{ $labels.ospf_instance }} area {{ $labels.area }} are being missed."
      - alert: OspfSpeakerCannotPeer
        expr: increase(ospf_speaker_diagnoses_total[10m]) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.interface }}: {{ $labels.code }}. The speaker's log says what to change."
      - alert: OspfStoreUnwritable
        expr: ospf_speaker_store_writable == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "The store is locked, or its disk is full."
      - alert: OspfRouterUnreachable
        expr: increase(ospf_speaker_events_total{kind="router-unreachable"}[5m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "A router became unreachable. ospf-lsdb --log says which."
      - alert: OspfLinksFlapping
        expr: increase(ospf_speaker_events_total{kind="link-down"}[15m]) > 5
        labels: {severity: warning}
        annotations:
          summary: "Links keep going down. ospf-lsdb --log says which."
      - alert: OspfExternalsSurge
        expr: >-
          ospf_speaker_lsas{scope="as"} > 2 * (ospf_speaker_lsas{scope="as"} offset 30m) + 1000
        labels: {severity: critical}
        annotations:
          summary: "External routes have more than doubled. Look for a leak from BGP."
