using System.Diagnostics;
using System.Text.Json.Nodes;

namespace ImageFilters.Tests;

/// <summary>Other programs, which make files and check ours.</summary>
internal static class Tools
{
    /// <summary>Why a test that needs these programs is skipped; null if all are there.</summary>
    public static string Missing(string[] names) => names.FirstOrDefault(name => Find(name) is null) is { } missing ? $"{missing} is not installed." : null;

    public static byte[] Run(string name, IEnumerable<string> arguments, byte[] input = null, int allowedExitCode = 0)
    {
        var start = new ProcessStartInfo(Find(name) ?? throw new FileNotFoundException($"{name} is not installed."), arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start);
        using var output = new MemoryStream();
        var reading = new Thread(() => process.StandardOutput.BaseStream.CopyTo(output));
        reading.Start();
        using (Stream feed = process.StandardInput.BaseStream)
        {
            feed.Write(input);
        }

        string errors = process.StandardError.ReadToEnd();
        reading.Join();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0 || process.ExitCode == allowedExitCode, $"{name} {string.Join(' ', arguments)}: {errors}");
        return output.ToArray();
    }

    /// <summary>Runs a program that takes its options, a file to read and a file to write.</summary>
    public static byte[] Convert(string name, string options, byte[] input, string from, string to) => InFolder(folder =>
    {
        (string source, string target) = (Path.Combine(folder, "in" + from), Path.Combine(folder, "out" + to));
        File.WriteAllBytes(source, input);
        string[] words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Run(name, name == "heif-enc" ? [.. words, source, "-o", target] : [.. words, source, target]);
        return File.ReadAllBytes(target);
    });

    /// <summary>What ExifTool reads from each file, by tag name, with numbers as numbers.</summary>
    public static JsonNode[] ExifTool(params byte[][] files) => InFolder(folder =>
    {
        string[] paths = [.. files.Select((_, index) => Path.Combine(folder, $"{index}"))];
        paths.Zip(files).ToList().ForEach(pair => File.WriteAllBytes(pair.First, pair.Second));
        return JsonNode.Parse(Run("exiftool", ["-json", "-n", "-struct", "-m", .. paths])).AsArray().ToArray();
    });

    /// <summary>A copy of a file to which ExifTool has written tags.</summary>
    public static byte[] Tagged(byte[] file, params string[] assignments) => Run("exiftool", ["-n", "-m", .. assignments, "-"], file);

    public static T InFolder<T>(Func<string, T> work)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("imagefilters-test-");
        try
        {
            return work(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Windows has a convert.exe of its own, for disks, and would start that one for a bare name.</summary>
    public static string Find(string file, IEnumerable<string> folders, string windowsFolder) => folders
        .Where(folder => windowsFolder.Length == 0 || !folder.StartsWith(windowsFolder, StringComparison.OrdinalIgnoreCase))
        .Select(folder => Path.Combine(folder, file))
        .FirstOrDefault(File.Exists);

    private static string Find(string name) => Find(
        OperatingSystem.IsWindows() ? name + ".exe" : name,
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator),
        Environment.GetFolderPath(Environment.SpecialFolder.Windows));
}

/// <summary>A test that is reported as skipped where one of the programs is missing.</summary>
public sealed class ToolFactAttribute : FactAttribute
{
    public ToolFactAttribute(params string[] tools) => Skip = Tools.Missing(tools);
}

public sealed class ToolTheoryAttribute : TheoryAttribute
{
    public ToolTheoryAttribute(params string[] tools) => Skip = Tools.Missing(tools);
}
