/* Files, which a crash or a kill leaves whole. */
#include "platform/platform.h"

#ifndef _WIN32

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* A temporary file has its target's name, then this, then random digits and ".tmp". */
#define TEMPORARY_MARK ".sarge-"
/* Each job that finishes a file removes the temporary ones of the others, which then try again. */
#define MOST_ATTEMPTS 1000

bool sarge_file_exists(const char *path) { return access(path, F_OK) == 0; }

void sarge_absolute_path(const char *path, char absolute[SARGE_LONGEST_PATH]) {
  char here[SARGE_LONGEST_PATH];
  if (path[0] == '/' || getcwd(here, sizeof here) == NULL ||
      snprintf(absolute, SARGE_LONGEST_PATH, "%s/%s", here, path) >= SARGE_LONGEST_PATH) {
    (void)snprintf(absolute, SARGE_LONGEST_PATH, "%s", path);
  }
}

static size_t directory_length(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash != NULL ? (size_t)(slash - path) + 1 : 0;
}

/* The link of an open descriptor leads to a file that somebody is writing to. */
static bool names_descriptor(const char *path) {
  return strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0 ||
         (strncmp(path, "/proc/", strlen("/proc/")) == 0 && strstr(path, "/fd/") != NULL);
}

/* Follows symbolic links, also to a file that does not exist yet, but not those of descriptors. */
static int32_t follow_links(char path[SARGE_LONGEST_PATH]) {
  for (int32_t depth = 0; depth < 40; depth++) {
    char target[SARGE_LONGEST_PATH];
    const ssize_t length = readlink(path, target, sizeof target);
    if (length <= 0 || names_descriptor(path)) {
      return 0;
    }
    const size_t kept = target[0] == '/' ? 0 : directory_length(path);
    if (kept + (size_t)length >= SARGE_LONGEST_PATH) {
      return ENAMETOOLONG;
    }
    memcpy(path + kept, target, (size_t)length);
    path[kept + (size_t)length] = '\0';
  }
  return ELOOP;
}

/* The descriptor of standard output or error, if that is this file; or else -1. */
static int standard_descriptor(const char *path) {
  struct stat named;
  struct stat opened;
  for (int file = STDOUT_FILENO; file <= STDERR_FILENO && stat(path, &named) == 0; file++) {
    if (fstat(file, &opened) == 0 && opened.st_dev == named.st_dev &&
        opened.st_ino == named.st_ino) {
      return file;
    }
  }
  return -1;
}

bool sarge_is_special_file(const char *path) {
  struct stat existing;
  char target[SARGE_LONGEST_PATH];
  (void)snprintf(target, sizeof target, "%s", path);
  return stat(path, &existing) == 0 &&
         (!S_ISREG(existing.st_mode) || standard_descriptor(path) >= 0 ||
          (follow_links(target) == 0 && names_descriptor(target)));
}

static int32_t write_and_close(int file, const uint8_t *bytes, size_t size) {
  int32_t error = 0;
  for (size_t done = 0; done < size && error == 0;) {
    const ssize_t written = write(file, bytes + done, size - done);
    done += written > 0 ? (size_t)written : 0;
    error = written < 0 && errno != EINTR ? errno : 0;
  }
  if (error == 0 && fsync(file) != 0 && errno != EINVAL && errno != ENOTSUP) {
    error = errno;
  }
  return close(file) != 0 && error == 0 ? errno : error;
}

/* A copy of a standard descriptor shares its position, so later output overwrites nothing. */
int32_t sarge_append_to_special_file(const char *path, const uint8_t *bytes, size_t size) {
  const int standard = standard_descriptor(path);
  sarge_flush_fortran();
  (void)fflush(NULL);
  const int file = standard >= 0 ? dup(standard) : open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
  return file < 0 ? errno : write_and_close(file, bytes, size);
}

/* A rename is on the disk only once its directory is. One that may not be read cannot be synced. */
static int32_t sync_directory(const char *path) {
  const int directory = open(path, O_RDONLY | O_CLOEXEC);
  return directory < 0 ? 0 : write_and_close(directory, NULL, 0);
}

/* Only the owner may give a file away, and some file systems have no permissions to set. */
static void copy_permissions(const char *from, int to) {
  struct stat old;
  if (stat(from, &old) == 0) {
    (void)(fchown(to, old.st_uid, old.st_gid) == 0 || fchown(to, (uid_t)-1, old.st_gid) == 0);
    (void)fchmod(to, old.st_mode & 07777);
  }
}

/* Of jobs that race to create a file, a link lets the first one win. Not every file system has
 * links. */
static int32_t publish(const char *temporary, const char *target, sarge_write_mode mode) {
  if (mode == SARGE_TRY_ONLY ||
      (mode == SARGE_CREATE && (link(temporary, target) == 0 || sarge_file_exists(target)))) {
    (void)unlink(temporary);
    return 0;
  }
  return rename(temporary, target) == 0 ? 0 : errno;
}

/* A write beyond the limit would end the program with a signal, and lose its buffered output. */
static bool exceeds_file_limit(size_t size) {
  struct rlimit limit;
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
         size > limit.rlim_cur;
}

static void remove_temporary_files(const char *directory, const char *name) {
  DIR *listing = opendir(directory);
  const size_t length = strlen(name);
  // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread has this listing
  for (const struct dirent *entry; listing != NULL && (entry = readdir(listing)) != NULL;) {
    const char *rest = entry->d_name + length;
    if (strncmp(entry->d_name, name, length) == 0 &&
        strncmp(rest, TEMPORARY_MARK, strlen(TEMPORARY_MARK)) == 0) {
      rest += strlen(TEMPORARY_MARK);
      (void)(strcmp(rest + strspn(rest, "0123456789abcdef"), ".tmp") == 0 &&
             unlinkat(dirfd(listing), entry->d_name, 0));
    }
  }
  (void)(listing != NULL && closedir(listing));
}

static int32_t write_and_publish(const char *target, const uint8_t *bytes, size_t size,
                                 sarge_write_mode mode) {
  char temporary[SARGE_LONGEST_PATH + 64];
  int32_t error = 0;
  for (int32_t attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    uint64_t tag = 0;
    if ((error = sarge_entropy(&tag)) != 0) {
      return error;
    }
    (void)snprintf(temporary, sizeof temporary, "%s" TEMPORARY_MARK "%" PRIx64 ".tmp", target, tag);
    const int file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0) {
      return errno;
    }
    copy_permissions(target, file);
    error = write_and_close(file, bytes, size);
    error = error != 0 ? error : publish(temporary, target, mode);
    (void)(error != 0 && unlink(temporary));
    if (error != ENOENT && error != ESTALE) {
      break;
    }
  }
  return error;
}

/* A batch system asks a job to end before it kills it. That request waits for the file. */
static int32_t write_undisturbed(const char *target, const uint8_t *bytes, size_t size,
                                 sarge_write_mode mode) {
  static const int requests[] = {SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGUSR1, SIGUSR2};
  sigset_t held;
  sigset_t before;
  (void)sigemptyset(&held);
  for (size_t i = 0; i < sizeof requests / sizeof *requests; i++) {
    (void)sigaddset(&held, requests[i]);
  }
  // NOLINTBEGIN(concurrency-mt-unsafe): pthread_sigmask would need libpthread on old systems
  (void)sigprocmask(SIG_BLOCK, &held, &before);
  const int32_t error = write_and_publish(target, bytes, size, mode);
  (void)sigprocmask(SIG_SETMASK, &before, NULL);
  // NOLINTEND(concurrency-mt-unsafe)
  return error;
}

/* A rename would ask only for the directory's permission, and root's access is never refused. */
static bool is_read_only(const char *path) {
  struct stat existing;
  return stat(path, &existing) == 0 && ((existing.st_mode & 0222) == 0 || access(path, W_OK) != 0);
}

int32_t sarge_write_file(const char *path, const uint8_t *bytes, size_t size,
                         sarge_write_mode mode) {
  char target[SARGE_LONGEST_PATH];
  char directory[SARGE_LONGEST_PATH + 1];
  (void)snprintf(target, sizeof target, "%s", path);
  int32_t error = exceeds_file_limit(size) ? EFBIG : follow_links(target);
  if (error == 0) {
    error = mode != SARGE_CREATE && is_read_only(target)
                ? EACCES
                : write_undisturbed(target, bytes, size, mode);
  }
  if (error != 0 || mode == SARGE_TRY_ONLY) {
    return error;
  }
  (void)snprintf(directory, sizeof directory, "%.*s.", (int)directory_length(target), target);
  remove_temporary_files(directory, target + directory_length(target));
  return sync_directory(directory);
}

#endif
