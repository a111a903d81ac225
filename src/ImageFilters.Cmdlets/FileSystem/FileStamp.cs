namespace ImageFilters.Cmdlets;

/// <summary>What tells, without reading a file, that it is as it was. A file with another stamp may still have the same content.</summary>
/// <param name="Length">In bytes.</param>
/// <param name="Written">The time of its last write, in ticks, which programs can set.</param>
/// <param name="Changed">
/// Linux's ctime, which they cannot; elsewhere the time of its creation. Windows' own change time moves whenever a cloud drive
/// frees a file, and confirming the content would fetch it again.
/// </param>
internal readonly record struct FileStamp(long Length, long Written, long Changed)
{
    public static FileStamp Of(string path) => Of(new FileInfo(Links.Follow(path)));

    public static FileStamp Of(FileInfo file) => new(
        file.Length,
        file.LastWriteTimeUtc.Ticks,
        OperatingSystem.IsLinux() ? LinuxStatus.Of(file.FullName)?.ChangeTicks ?? 0 : file.CreationTimeUtc.Ticks);

    /// <summary>FAT and some shares round a time down to whole seconds, or even to two, and others to hundredths.</summary>
    public bool IsNewerThan(FileStamp other)
    {
        const long Second = TimeSpan.TicksPerSecond, Hundredth = Second / 100;
        long rounding = other.Written % Second == 0 ? 2 * Second : other.Written % Hundredth == 0 ? Hundredth : 0;
        return Written > other.Written + rounding;
    }
}
