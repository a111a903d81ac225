namespace ImageFilters.Cmdlets;

internal enum FileTime
{
    Creation,
    LastAccess,
    LastWrite,
}

internal sealed record FileTimes(DateTime Creation, DateTime LastWrite, DateTime LastAccess)
{
    public static FileTimes Of(FileInfo file) => new(file.CreationTimeUtc, file.LastWriteTimeUtc, file.LastAccessTimeUtc);

    public static void Set(string path, FileTime which, DateTime time)
    {
        switch (which)
        {
            case FileTime.LastWrite:
                File.SetLastWriteTimeUtc(path, time);
                break;
            case FileTime.LastAccess:
                File.SetLastAccessTimeUtc(path, time);
                break;

            // Linux cannot set it, and .NET would set the write time instead.
            case FileTime.Creation when !OperatingSystem.IsLinux():
                File.SetCreationTimeUtc(path, time);
                break;
        }
    }

    /// <summary>Gives these times to a temporary file as it is renamed.</summary>
    public void GiveDuring(Action rename, string temporary, string target, Action<string, FileTime, DateTime> set)
    {
        // These come first, so that a kill cannot leave a result with the wrong date.
        set(temporary, FileTime.LastAccess, LastAccess);
        set(temporary, FileTime.LastWrite, LastWrite);
        rename();

        // Samba stores a file's attributes along with its creation time, and under a name that starts
        // with a dot they would say Hidden for good.
        set(target, FileTime.Creation, Creation);

        // A volume that has no creation time may have taken it for the write time.
        set(target, FileTime.LastWrite, LastWrite);
    }
}
