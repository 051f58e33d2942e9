# Internal: starts a build step. Usage: sh node.sh NODE STEP...
# With NODE_EXTRA_CA_CERTS set, Node parses every certificate first, which nearly doubles its start.
# A step opens no connection. It gives the variable back to the tools that it runs.
export CESTER__NODE_EXTRA_CA_CERTS="${NODE_EXTRA_CA_CERTS-}" # Each line ends in a comment,
unset NODE_EXTRA_CA_CERTS                                    # so that a checkout with CRLF
exec "$@"                                                    # still works.
