#include "speaker/linux/privileges.h"

#include <errno.h>
#include <grp.h>
#include <libgen.h>
#include <linux/capability.h>
#include <pwd.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

identity identity_current(void)
{
    return (identity){geteuid(), getegid()};
}

bool identity_of_user(const char *name, identity *found, problem *why)
{
    const struct passwd *entry = getpwnam(name);
    if (!entry)
        return fail(why, "there is no user \"%s\".", name);
    *found = (identity){entry->pw_uid, entry->pw_gid};
    return true;
}

identity identity_for_file(const char *path)
{
    identity who = identity_current();
    char *copy = mem_string(path);
    const char *candidates[] = {dirname(copy), path};
    for (size_t i = 0; i < COUNT_OF(candidates) && who.user == 0; i++) {
        struct stat file;
        if (stat(candidates[i], &file) == 0 && file.st_uid != 0) {
            const struct passwd *entry = getpwuid(file.st_uid);
            who = (identity){file.st_uid, entry ? entry->pw_gid : file.st_gid};
        }
    }
    free(copy);
    return who;
}

static bool become(identity who)
{
    return who.user == geteuid() ||
           (setgroups(0, NULL) == 0 && setgid(who.group) == 0 && setuid(who.user) == 0);
}

static bool clear_capabilities(void)
{
    struct __user_cap_header_struct header = {_LINUX_CAPABILITY_VERSION_3, 0};
    struct __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = {0};
    return syscall(SYS_capset, &header, none) == 0;
}

bool privileges_drop(identity who, problem *why)
{
    if (!become(who))
        return fail(why, "cannot become user %u: %s.\nStart as root, or as that user.", who.user,
                    strerror(errno));
    if (!clear_capabilities() || prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0)
        return fail(why, "cannot give up privileges: %s.", strerror(errno));
    return true;
}

bool privileges_lacking(problem *why)
{
    return fail(why,
                "no permission to open a raw socket, which takes CAP_NET_RAW.\n"
                "Use sudo, or grant it once: sudo setcap cap_net_raw=ep \"$(command -v %s)\"",
                program_invocation_name);
}
