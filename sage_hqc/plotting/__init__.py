"""Pictures, as Sage ``Graphics``. Import these modules on first use: they load Sage's plotting."""
