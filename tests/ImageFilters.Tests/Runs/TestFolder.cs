namespace ImageFilters.Tests.Runs;

/// <summary>An empty folder on the volume of the temporary files, which may or may not tell case apart.</summary>
internal sealed class TestFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("imagefilters-").FullName;

    public string this[string relative] => Path.GetFullPath(relative, Root);

    public string Write(string relative, byte[] content = null)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[relative]));
        File.WriteAllBytes(this[relative], content ?? [1]);
        return this[relative];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}

/// <summary>A test that needs symbolic links, which on Windows take a privilege.</summary>
public sealed class LinkFactAttribute : FactAttribute
{
    public LinkFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs symbolic links." : null;
}
