"""Who may use each page: the least role that opens it, and the least that posts to it.

A page that is missing here fails the tests.
"""

PAGES = {
    ("administrator", "administrator"): """
        depot-edit depot-new integrations people person person-new status token-new token-revoke
        currency
        webhook webhook-again webhook-new webhook-test webhooks folder folder-new folders mail
        sign-on sign-on-group sign-on-group-new sign-on-provider tracker trackers
    """,
    ("anyone", "anyone"): """
        api-docs api-schema healthz login logout metrics password-choose password-reset plan-feed
        set-language setup sign-on-return sign-on-start
    """,
    ("clerk", "clerk"): """
        action action-edit action-new action-reinstate action-void actions analyse
        availability-budget backtest capacity card card-close card-edit card-new card-offline-worker
        card-photos card-reinstate card-session card-void cards completeness condition
        condition-parameter condition-part conditions decision-mail decisions depots economics
        freshness home import-template
        intervals lookup-components lookup-modes lookup-positions lookup-suppliers lookup-vehicles
        maintainability measure measurement measurement-edit measurement-new measurement-reinstate
        measurement-void measurements measures meter-replacement model model-reliability models
        orders overview password-change photo photo-remove plan plan-calendar plan-sheets plan-visit
        printed-report profile reading reading-edit reading-grid reading-new reading-reinstate
        reading-void readings record-hints repair-or-buy repair-quality repair-quality-component
        review sheet sheet-budget sheet-comparison sheet-download sheet-overhaul sheets spares
        spares-component start strategies studies temperatures transfer transfer-edit transfer-new
        transfer-reinstate transfer-void transfers vehicle vehicle-labels vehicle-retire vehicles
        forecast warnings warranty warranty-component whole-vehicle
        exchange-pool part part-event-delete part-event-edit part-event-new parts rotation
        lookup-symptom search sorting
    """,
    ("clerk", "engineer"): """
        component coverage model-tree norms sheet-lines study
    """,
    ("clerk", "manager"): """
        interval
    """,
    ("engineer", "engineer"): """
        block component-edit component-merge component-new components condition-factors fitment-edit
        import import-check import-columns import-discard import-format import-mapping-delete
        import-original import-progress import-questions import-refused import-start import-undo
        import-values imports measure-delete measure-edit measure-new model-edit model-new
        parameter-edit parameter-new service-levels sheet-copy sheet-delete sheet-edit sheet-import
        sheet-new strategy study-delete study-edit study-new study-stop study-withdraw vehicle-edit
        vehicle-new
    """,
    ("manager", "manager"): """
        decision export-all export-kind exports interval-adopt model-price seasons stock
        supplier-offers warning-acknowledge workshops
    """,
}
ROLES = {name: roles for roles, names in PAGES.items() for name in names.split()}
