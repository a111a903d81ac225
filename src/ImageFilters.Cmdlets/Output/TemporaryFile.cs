using System.Diagnostics;
using System.Globalization;

namespace ImageFilters.Cmdlets;

/// <summary>
/// A file written beside its target, flushed to the disk and then renamed, so that the target is always the old file or the new one, whole.
/// Its name is hidden and no picture's, and says which process on which machine made it.
/// </summary>
internal sealed class TemporaryFile : IDisposable
{
    private const string Prefix = ".imagefilters-";
    private const string Extension = ".tmp";
    private const int PieceBytes = 1 << 20;

    private static readonly string ThisMachine = Prefix + string.Concat(Environment.MachineName.Where(char.IsAsciiLetterOrDigit).Take(32));

    private readonly string target;
    private readonly string path;

    public TemporaryFile(string target)
    {
        this.target = target;
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target).FullName;
        path = Path.Combine(folder, $"{ThisMachine}.{Environment.ProcessId}.{Guid.NewGuid():N}{Extension}");
    }

    /// <summary>Deletes what killed runs left in a folder: at once if they ran on this machine, and otherwise after a day.</summary>
    public static void SweepLeftovers(string folder)
    {
        try
        {
            foreach (FileInfo file in new DirectoryInfo(folder).EnumerateFiles($"{Prefix}*{Extension}"))
            {
                bool ownerIsGone = file.Name.Split('.') is [_, var machine, var process, _, _]
                    && "." + machine == ThisMachine
                    && int.TryParse(process, CultureInfo.InvariantCulture, out int id)
                    && !IsRunning(id);
                if (ownerIsGone || file.LastWriteTimeUtc < DateTime.UtcNow.AddDays(-1))
                {
                    file.Delete();
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A leftover harms nothing, and a folder that cannot be written gets its error from the write itself.
        }
    }

    public void Write(ReadOnlySpan<byte> content, CancellationToken cancellation)
    {
        using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        FilePermissions.Copy(target, file);
        for (; !content.IsEmpty; content = content[Math.Min(PieceBytes, content.Length)..])
        {
            cancellation.ThrowIfCancellationRequested();
            file.Write(content[..Math.Min(PieceBytes, content.Length)]);
        }

        file.Flush(flushToDisk: true);
    }

    public void Commit(bool replace, ImageOrigin? timesFrom)
    {
        if (timesFrom is not null)
        {
            // Where there is no creation time to set, .NET sets the write time instead, so that one comes last.
            File.SetCreationTimeUtc(path, timesFrom.CreationTimeUtc);
            File.SetLastAccessTimeUtc(path, timesFrom.LastAccessTimeUtc);
            File.SetLastWriteTimeUtc(path, timesFrom.LastWriteTimeUtc);
        }

        FilePermissions.KeepingAttributes(target, replace, () => File.Move(path, target, replace));
    }

    public void Dispose()
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The folder is gone or cannot be written, which the write has reported.
        }
    }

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
