"""Where the command starts."""

import gc


def main() -> None:
    gc.disable()  # modules leave no garbage, and searching them for it takes a tenth of start-up
    from circdom.cli import app

    gc.freeze()
    gc.enable()
    app.main()


if __name__ == "__main__":
    main()
