# The source, fetched from a git repository.
. "$(dirname "$0")/common.sh"
mkdir repository
for part in CMakeLists.txt c cmake fortran include; do cp -R "$source/$part" repository; done
git -C repository init -q -b main
git -C repository add .
git -C repository -c user.name=test -c user.email=test@localhost commit -q -m Source
cmake_client $narrow -DREPOSITORY="file://$work/repository"
