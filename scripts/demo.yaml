# yaml-language-server: $schema=../config.schema.json
roles:
  - name: STAFF
    description: Everyone on the payroll
    permissions: [wiki:read]
    includes: [USER]
  - name: ENGINEER
    description: Builds the product
    permissions: [code:write, ci:run]
    includes: [STAFF]
  - name: ON-CALL
    description: Carries the pager this week
    permissions: [production:deploy]
    includes: [ENGINEER]
    approvers: MANAGER
    maxHours: 12
  - name: ACCOUNTS
    description: Keeps the books
    permissions: [invoices:read]
    includes: [STAFF]
  - name: MANAGER
    description: Leads a team
    permissions: [invoices:approve]
    includes: [ACCOUNTS]
  - name: HELPDESK
    description: Looks after staff accounts
    permissions: [users:read, users:write]
    includes: [STAFF]
  - name: AUDITOR
    description: Reviews access from outside
    permissions: [audit:read, users:read, roles:read]
  - name: CONTRACTOR
    description: Here for one project
    permissions: [wiki:read]

# demo.js sets their addresses once it knows their ports.
applications:
  - name: notes-api
    title: Notes API
    audience: urn:demo:notes-api
    roles: [STAFF, ADMIN]
  - name: notes
    title: Team notes
    roles: [STAFF, ADMIN]
    apis: [notes-api]
