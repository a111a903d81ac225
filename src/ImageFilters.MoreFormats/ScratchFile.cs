namespace ImageFilters.MoreFormats;

/// <summary>
/// ImageMagick reads and writes HEIC and AVIF only as files. Left to make them itself, it copies a picture once for each call,
/// and takes a full folder for a damaged picture.
/// </summary>
internal sealed class ScratchFile : IDisposable
{
    private readonly string folder = Path.GetTempPath();

    /// <summary>Only its owner can read it.</summary>
    public ScratchFile(ReadOnlySpan<byte> content)
    {
        FullName = Path.Combine(folder, $"imagefilters-{Guid.NewGuid():N}.tmp");
        Write(FileMode.CreateNew, content);
    }

    public string FullName { get; }

    /// <summary>Throws the error that names the folder, if that has no room for so many more bytes.</summary>
    public void CheckRoom(int bytes) => Write(FileMode.Append, new byte[bytes]);

    public void Dispose()
    {
        try
        {
            File.Delete(FullName);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A virus scanner may hold it, which is no reason to lose the picture.
        }
    }

    private void Write(FileMode mode, ReadOnlySpan<byte> content)
    {
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.Write, BufferSize = 0 };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            using var file = new FileStream(FullName, options);
            file.Write(content);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            Dispose();
            string variable = OperatingSystem.IsWindows() ? "TMP" : "TMPDIR";
            throw new IOException(
                $"HEIC and AVIF pass through a file in the temporary folder '{folder}', which is full, read-only or missing. "
                + $"Make room there, or name another folder in the environment variable {variable}.",
                error);
        }
    }
}
