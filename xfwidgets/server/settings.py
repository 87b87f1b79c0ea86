"""What both servers need of Tornado. A user's own ``tornado_settings`` are laid over these."""

# An upload is one websocket message, and Tornado drops the connection for any above 10 MB unless told otherwise.
TORNADO_SETTINGS = {"websocket_max_message_size": 200_000_000}
