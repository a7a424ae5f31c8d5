"""The viewer's choices, with no browser."""


def after(exploration, *requests):
    choices = exploration.first
    for request in requests:
        choices = exploration.changed(choices, request)
    return choices
