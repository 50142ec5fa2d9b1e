# A LimeSDR, a cable and a module with an AT port. This transmits: read docs/radios.md first.
apiVersion: umlab.dev/v1alpha1
kind: Cell
metadata:
  name: cabled
spec:
  band: EGSM900
  bcchARFCN: 20
  subscribers: ["001010123456789"]
  radio:
    sdr:
      model: LimeSDR
      shielded: true
      lossDB: 40
      # In a cluster it takes any LimeSDR that has no name, unless you ask for one:
      # device: {name: bench-a}
---
apiVersion: umlab.dev/v1alpha1
kind: TestRun
metadata:
  name: cabled-calls
spec:
  cases: ["26.9.2", "26.9.4"]
  cells:
    - {role: A, name: cabled}
  mobileStation:
    modem: {}
    pics:
      bands: [EGSM900, DCS1800]
      displaysCalledNumber: false
    pixit:
      imei: "004401234567895" # that of the phone
      speechLoopback: false
