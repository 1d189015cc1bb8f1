"""Scripts on a variant of a built-in part."""


def vary(flash, folder, *lines):
    """Runs the script on a part file that is `like` its part, but for these lines."""
    path = folder / "own.part"
    path.write_text("\n".join([f"like = {flash.part}", *lines, ""]))
    flash.part = str(path)
    return flash
