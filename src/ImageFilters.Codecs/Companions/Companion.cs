using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Raster = (int Width, int Height, int Channels, byte[] Samples, byte[]? Profile);

namespace ImageFilters.Codecs;

/// <summary>The optional module with the native codecs. It is loaded on first need, apart from any other Magick.NET in the session.</summary>
internal sealed class Companion
{
    public const string ModuleName = "ImageFilters.MoreFormats";

    private static readonly Lock Loading = new();
    private static Companion? loaded;

    private Companion(string folder)
    {
        Type codec = new PrivateContext(folder).LoadFromAssemblyName(new AssemblyName(ModuleName)).GetType($"{ModuleName}.MagickCodec", throwOnError: true)!;
        Decode = Bind<Func<string, byte[], long, Raster>>(nameof(Decode));
        Encode = Bind<Func<string, Raster, int?, bool, byte[]?, byte[]?, byte[]>>(nameof(Encode));
        CmykToSrgb = Bind<Func<Raster, byte[]>>(nameof(CmykToSrgb));
        ToSrgb = codec.GetMethod(nameof(ToSrgb))?.CreateDelegate<Func<Raster, byte[]>>();
        WritesGreyAvif = codec.Assembly.GetName().Version >= new Version(1, 2);

        T Bind<T>(string name)
            where T : Delegate => (codec.GetMethod(name) ?? throw new MissingMethodException(codec.FullName, name)).CreateDelegate<T>();
    }

    /// <summary>The folder of the main module's manifest, three above this assembly's.</summary>
    public static string ModuleFolder { get; set; } = Path.GetFullPath(Path.Combine(typeof(Companion).Assembly.Location, "../../../.."));

    public Func<string, byte[], long, Raster> Decode { get; }

    public Func<string, Raster, int?, bool, byte[]?, byte[]?, byte[]> Encode { get; }

    public Func<Raster, byte[]> CmykToSrgb { get; }

    /// <summary>Null in a companion older than 1.2.0.</summary>
    public Func<Raster, byte[]>? ToSrgb { get; }

    public bool WritesGreyAvif { get; }

    /// <summary>As NuGet names it: linux-musl-x64, say. A distribution's own build of .NET has a name of its own.</summary>
    private static string SystemName
    {
        get
        {
            string linux = RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal) || File.Exists("/etc/alpine-release") ? "linux-musl" : "linux";
            string system = OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : linux;
            return $"{system}-{RuntimeInformation.ProcessArchitecture}".ToLowerInvariant();
        }
    }

    /// <summary>Throws an error that says what to install. It is looked for each time, so it can be installed in a running session.</summary>
    public static Companion Require(string purpose)
    {
        lock (Loading)
        {
            if (loaded is not null)
            {
                return loaded;
            }

            string folder = Find() ?? throw Missing($"the companion module: run Install-PSResource {ModuleName}");
            try
            {
                return loaded = new Companion(folder);
            }
            catch (DirectoryNotFoundException)
            {
                throw Missing($"{ModuleName}, which has no codecs for this system ({SystemName})");
            }
            catch (Exception error) when (error is DllNotFoundException or BadImageFormatException or IOException or TypeLoadException or MissingMethodException or ArgumentException)
            {
                throw Missing($"{ModuleName}, which cannot be loaded from '{folder}'; install it again ({error.Message.Split('\n')[0].Trim().TrimEnd('.')})");
            }
        }

        ImageException Missing(string what) => new(ImageFault.UnsupportedFormat, $"{purpose} needs {what}.");
    }

    /// <summary>Null where it cannot be had, for work that can do without.</summary>
    public static Companion? IfInstalled()
    {
        try
        {
            return Require("This");
        }
        catch (ImageException)
        {
            return null;
        }
    }

    /// <summary>Native code cannot be stopped, so a cancelled call is left to finish by itself.</summary>
    public static T Await<T>(Func<T> call, CancellationToken cancellation) => cancellation.CanBeCanceled
        ? Task.Factory.StartNew(call, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default).WaitAsync(cancellation).GetAwaiter().GetResult()
        : call();

    /// <summary>In a checkout, beside an installed main module, and then where PowerShell looks for modules; the highest version first.</summary>
    private static string? Find()
    {
        var home = new DirectoryInfo(ModuleFolder);
        string? modules = Version.TryParse(home.Name, out _) ? home.Parent?.Parent?.FullName : null;
        string?[] places = [home.FullName, modules, .. Environment.GetEnvironmentVariable("PSModulePath")?.Split(Path.PathSeparator) ?? []];
        return places.OfType<string>().Where(Path.IsPathFullyQualified).Select(place => Path.Combine(place, ModuleName)).Where(Directory.Exists)
            .SelectMany(module => Directory.GetDirectories(module, "*", new EnumerationOptions()).OrderByDescending(VersionOf).Append(module))
            .Select(version => Path.Combine(version, "bin"))
            .FirstOrDefault(bin => File.Exists(Path.Combine(bin, ModuleName + ".dll")));

        static Version? VersionOf(string folder) => Version.TryParse(Path.GetFileName(folder), out Version? version) ? version : null;
    }

    /// <summary>The native library is loaded by its full path, so one of the same name that another module has loaded is not taken for it.</summary>
    private sealed class PrivateContext(string folder) : AssemblyLoadContext(ModuleName)
    {
        private readonly nint native = NativeLibrary.Load(
            Directory.GetFiles(Path.Combine(folder, "runtimes", SystemName, "native")).FirstOrDefault() ?? throw new DirectoryNotFoundException());

        protected override Assembly? Load(AssemblyName assemblyName) =>
            Path.Combine(folder, assemblyName.Name + ".dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;

        protected override nint LoadUnmanagedDll(string unmanagedDllName) => unmanagedDllName.StartsWith("Magick.Native", StringComparison.Ordinal) ? native : 0;
    }
}
