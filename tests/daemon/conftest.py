import pytest

pytest.register_assert_rewrite("board", "steps", "walk")

from board import BoardDaemon  # noqa: E402


@pytest.fixture
def boot(tmp_path):
    """Starts daemons on the fake board, sharing one socket and state. Each must stop cleanly."""
    daemons = []

    def boot_daemon(*settings, **board):
        arguments = (word for setting in settings for word in ("--set", setting))
        daemons.append(BoardDaemon(tmp_path, *arguments, **board))
        return daemons[-1]

    yield boot_daemon
    for daemon in daemons:
        print(daemon.log())
    for daemon in daemons:
        if not daemon.board.replies.closed:
            daemon.stop()
