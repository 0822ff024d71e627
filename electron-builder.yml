# `npm run package` builds for the system that it runs on, into release/.
appId: org.coppice.app
productName: Coppice
directories:
  output: release
  buildResources: resources
icon: resources/icon.png
publish: null

files:
  - out/{main,preload,renderer}/**
  - resources/icon.png
  - '!node_modules/node-addon-api'
  # A release uses SQLite's prebuilt addon, never one that was compiled here for an older Node.
  - '!node_modules/better-sqlite3/{build,deps,src}'
asarUnpack: node_modules/better-sqlite3/prebuilds/**
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false

fileAssociations:
  - ext: coppice
    name: Coppice project
    description: Coppice project
    mimeType: application/x-coppice
    role: Editor

mac:
  category: public.app-category.education
  target: dmg
win:
  target: nsis
nsis:
  # File associations need an installation for the whole machine.
  perMachine: true
linux:
  category: Science
  target: [AppImage, tar.gz]
