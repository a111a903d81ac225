using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.IO.Enumeration;

namespace ImageFilters.Cmdlets;

/// <summary>
/// A file written in its target's folder, flushed to the disk and then renamed, so that the target is always the old file or the new one,
/// whole. Its name is hidden and no picture's, and says which process on which machine made it, and when.
/// </summary>
internal sealed class TemporaryFile : IDisposable
{
    private const string Prefix = ".imagefilters-";
    private const string Extension = ".tmp";
    private const int PieceBytes = 1 << 20;

    /// <summary>Listing so many names costs less than writing one file.</summary>
    private const int EntriesReadAnExport = 100;

    private static readonly ConcurrentDictionary<string, int> SweepsToSkip = [];
    private static readonly string ThisMachine = Prefix + string.Concat(Environment.MachineName.Where(char.IsAsciiLetterOrDigit).Take(32));

    private readonly string target;
    private readonly string permissionsFrom;
    private readonly string path;
    private FileStream? stream;
    private bool hasHiddenAttribute;

    public TemporaryFile(string target, string? permissionsFrom = null)
    {
        (this.target, this.permissionsFrom) = (target, permissionsFrom ?? target);
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target).FullName;
        path = Path.Combine(folder, NameFor($"{Guid.CreateVersion7():N}"));
    }

    public Stream Content => stream ?? Create();

    public static string NameFor(string unique) => $"{ThisMachine}.{Environment.ProcessId}.{unique}{Extension}";

    public static bool IsOne(ReadOnlySpan<char> path) =>
        Path.GetFileName(path).StartsWith(Prefix, StringComparison.Ordinal) && path.EndsWith(Extension, StringComparison.Ordinal);

    /// <summary>What a write can throw. .NET reports a file size limit as an argument out of range.</summary>
    public static bool IsFailure(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    /// <summary>Deletes what killed runs left in a folder: at once if they ran on this machine, and otherwise after a day.</summary>
    public static void SweepLeftovers(string folder)
    {
        // An export in a loop asks once for each file, so a large folder is read only as often as its size allows.
        if (SweepsToSkip.TryRemove(folder, out int toSkip) && toSkip > 0)
        {
            SweepsToSkip[folder] = toSkip - 1;
            return;
        }

        int entries = 0;
        try
        {
            var everything = new EnumerationOptions { AttributesToSkip = 0 };
            var candidates = new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToFullPath(), everything)
            {
                ShouldIncludePredicate = (ref entry) =>
                {
                    entries++;
                    return IsOne(entry.FileName) && !entry.IsDirectory;
                },
            };
            foreach (FileInfo file in candidates.Select(path => new FileInfo(path)).Where(IsLeftover))
            {
                file.Delete();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A leftover harms nothing, and a folder that cannot be written gets its error from the write itself.
        }

        if (entries > EntriesReadAnExport)
        {
            SweepsToSkip[folder] = entries / EntriesReadAnExport;
        }
    }

    public void Append(ReadOnlySpan<byte> content, CancellationToken cancellation)
    {
        for (; !content.IsEmpty; content = content[Math.Min(PieceBytes, content.Length)..])
        {
            cancellation.ThrowIfCancellationRequested();
            Content.Write(content[..Math.Min(PieceBytes, content.Length)]);
        }
    }

    public void CopyTo(TemporaryFile other)
    {
        Content.Position = 0;
        Content.CopyTo(other.Content, PieceBytes);
    }

    /// <summary>Waits for the disk, and closes the file.</summary>
    public void Flush()
    {
        stream?.Flush(flushToDisk: true);
        stream?.Dispose();
    }

    public void Commit(bool replace, FileTimes? times)
    {
        if (times is null)
        {
            Rename(replace);
        }
        else
        {
            times.GiveDuring(() => Rename(replace), path, target, FileTimes.Set);
        }
    }

    public void Dispose()
    {
        try
        {
            stream?.Dispose();
            File.Delete(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The folder is gone or cannot be written, which the write has reported.
        }
    }

    /// <summary>Windows hides no file for its name, though Samba does.</summary>
    private FileStream Create()
    {
        stream = FilePermissions.CreateLike(permissionsFrom, path);
        if (OperatingSystem.IsWindows() && File.GetAttributes(path) is var attributes && !attributes.HasFlag(FileAttributes.Hidden))
        {
            try
            {
                File.SetAttributes(path, attributes | FileAttributes.Hidden);
                hasHiddenAttribute = true;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Some volumes have no attributes, which is no reason to fail.
            }
        }

        return stream;
    }

    private void Rename(bool replace)
    {
        if (hasHiddenAttribute)
        {
            File.SetAttributes(path, File.GetAttributes(path) & ~FileAttributes.Hidden);
        }

        if (OperatingSystem.IsWindows())
        {
            WindowsRename.Move(path, target, replace);
        }
        else
        {
            File.Move(path, target, replace);
        }
    }

    private static bool IsLeftover(FileInfo file)
    {
        DateTime touched = file.LastWriteTimeUtc;
        if (file.Name.Split('.') is [_, var machine, var process, var unique, _])
        {
            if ("." + machine == ThisMachine && int.TryParse(process, CultureInfo.InvariantCulture, out int id) && !IsRunning(id))
            {
                return true;
            }

            // -KeepTimestamp backdates a file just before it is renamed, so its own times cannot be believed.
            touched = new DateTime(Math.Max(touched.Ticks, BirthOf(unique).Ticks), DateTimeKind.Utc);
        }

        return touched < DateTime.UtcNow.AddDays(-1);
    }

    /// <summary>A GUID of version 7 starts with its time, in milliseconds since 1970.</summary>
    private static DateTime BirthOf(string unique) =>
        Guid.TryParseExact(unique, "N", out Guid id) && id.Version == 7 && unique[0] == '0'
            ? DateTime.UnixEpoch.AddMilliseconds(long.Parse(unique.AsSpan(0, 12), NumberStyles.HexNumber, CultureInfo.InvariantCulture))
            : DateTime.MinValue;

    private static bool IsRunning(int processId)
    {
        try
        {
            Process.GetProcessById(processId).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
