# shellcheck shell=bash
# The launcher's part for an unpacked release, whose folder it never writes to.

for module in app jobs radio schemas; do
  own_jars+=$root/lib/chirpwatch-$module.jar:
done
rpc_jar=$root/lib/flink-rpc-akka.jar
printf -v libraries '%s:' "$root"/lib/third-party/*.jar
libraries=${libraries%:}

if [[ ${XDG_CACHE_HOME:-} == /* ]]; then
  cache=$XDG_CACHE_HOME/chirpwatch
elif [[ ${HOME:-} == /* ]]; then
  cache=$HOME/.cache/chirpwatch
fi
