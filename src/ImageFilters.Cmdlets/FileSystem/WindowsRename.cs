namespace ImageFilters.Cmdlets;

/// <summary>
/// Windows renames nothing over a file that is read-only or open, nor a file that a virus scanner is still reading.
/// ReplaceFile is no way round: it works in several steps, and can fail with the target gone.
/// </summary>
internal static class WindowsRename
{
    private const int Tries = 6, PauseMilliseconds = 100;
    private const int SharingViolation = unchecked((int)0x80070020);

    /// <summary>
    /// What a user has chosen for a file goes to its successor. Where its content was stored, as Offline and Unpinned say, does not.
    /// </summary>
    public static FileAttributes Inherit(FileAttributes old, FileAttributes successor)
    {
        const FileAttributes Pinned = (FileAttributes)0x80000;
        const FileAttributes Chosen = FileAttributes.ReadOnly | FileAttributes.Hidden
            | FileAttributes.System | FileAttributes.NotContentIndexed | Pinned;

        // Backup programs find changed files by the archive attribute, which a new file has.
        return (old & Chosen) | (successor & FileAttributes.Archive);
    }

    public static void Move(string source, string target, bool replace)
    {
        // Windows gives out aliases as files are made, so an earlier result of this very run may have taken the name.
        if (WindowsPaths.LongNameOfAlias(target) is { } owner)
        {
            throw new IOException($"Windows uses its name as the short name of '{owner}'. Rename its source, or add a -Suffix.");
        }

        if (Links.IsOne(target))
        {
            throw new IOException("It is a link, and the file that it leads to cannot be found.");
        }

        if (!replace || !File.Exists(target))
        {
            MovePatiently(source, target, replace);
            return;
        }

        FileAttributes attributes = File.GetAttributes(target);
        File.SetAttributes(target, attributes & ~FileAttributes.ReadOnly);
        try
        {
            MovePatiently(source, target, replace);
        }
        catch
        {
            File.SetAttributes(target, attributes);
            throw;
        }

        File.SetAttributes(target, Inherit(attributes, File.GetAttributes(target)));
    }

    private static void MovePatiently(string source, string target, bool replace)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(source, target, replace);
                return;
            }
            catch (Exception error) when (error is UnauthorizedAccessException or IOException { HResult: SharingViolation })
            {
                if (attempt == Tries)
                {
                    throw new IOException("It is open in another program, or access to it is denied.", error);
                }

                Thread.Sleep(PauseMilliseconds);
            }
        }
    }
}
