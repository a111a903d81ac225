using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace ImageFilters.Codecs;

/// <summary>Finds and loads the optional modules that hold native code.</summary>
internal static class Companion
{
    /// <summary>The folder of the main module's manifest, three above this assembly's.</summary>
    public static string ModuleFolder { get; set; } = Path.GetFullPath(Path.Combine(typeof(Companion).Assembly.Location, "../../../.."));

    /// <summary>As NuGet names it: linux-musl-x64, say. A distribution's own build of .NET has a name of its own.</summary>
    public static string SystemName
    {
        get
        {
            bool isMusl = RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal)
                || File.Exists("/etc/alpine-release");
            string system = OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : isMusl ? "linux-musl" : "linux";
            return $"{system}-{RuntimeInformation.ProcessArchitecture}".ToLowerInvariant();
        }
    }

    /// <summary>Native code cannot be stopped, so a cancelled call is left to finish by itself.</summary>
    public static T Await<T>(Func<T> call, CancellationToken cancellation) => cancellation.CanBeCanceled
        ? Task.Factory.StartNew(call, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .WaitAsync(cancellation).GetAwaiter().GetResult()
        : call();

    /// <summary>
    /// The static method of this name, as a delegate. Its signature holds only .NET's own types, which both contexts share.
    /// </summary>
    public static T Bind<T>(this Type entry, string method)
        where T : Delegate => (entry.GetMethod(method) ?? throw new MissingMethodException(entry.FullName, method)).CreateDelegate<T>();

    /// <summary>
    /// The bin folders of a module: in a checkout, beside an installed main module, and where PowerShell looks for modules.
    /// </summary>
    public static IEnumerable<string> FoldersOf(string module)
    {
        var home = new DirectoryInfo(ModuleFolder);
        string? beside = Version.TryParse(home.Name, out _) ? home.Parent?.Parent?.FullName : null;
        string?[] roots = [home.FullName, beside, .. Environment.GetEnvironmentVariable("PSModulePath")?.Split(Path.PathSeparator) ?? []];
        return roots.OfType<string>().Where(Path.IsPathFullyQualified).Select(root => Path.Combine(root, module)).Where(Directory.Exists)
            .SelectMany(folder => Directory.GetDirectories(folder, "*", new EnumerationOptions()).Append(folder))
            .Select(version => Path.Combine(version, "bin"))
            .Where(bin => File.Exists(Path.Combine(bin, module + ".dll")));
    }
}

/// <summary>One companion, which is loaded on first need, apart from any other copy of its libraries in the session.</summary>
/// <param name="module">Its name, which is also that of its assembly.</param>
/// <param name="entryType">The class whose static methods are called.</param>
/// <param name="nativeLibraries">Their names, as the managed libraries import them.</param>
/// <param name="bind">Makes the main module's view of that class.</param>
internal sealed class Companion<T>(string module, string entryType, string[] nativeLibraries, Func<Type, T> bind)
    where T : class
{
    private readonly Lock loading = new();
    private T? loaded;

    /// <summary>
    /// Throws an error that says what to install. It is looked for each time, so it can be installed in a running session.
    /// </summary>
    public T Require(string purpose)
    {
        lock (loading)
        {
            return loaded ??= Load(purpose);
        }
    }

    /// <summary>Null where it cannot be had, for work that can do without.</summary>
    public T? IfInstalled()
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

    private T Load(string purpose)
    {
        string version = typeof(Companion).Assembly.GetName().Version!.ToString(3);
        string install = $"Install-PSResource {module} -Version {version}";
        List<string> others = [];
        string? damage = null;
        foreach (string folder in Companion.FoldersOf(module))
        {
            try
            {
                string found = AssemblyName.GetAssemblyName(Path.Combine(folder, module + ".dll")).Version!.ToString(3);
                if (found != version)
                {
                    others.Add(found);
                    continue;
                }

                var context = new PrivateContext(module, folder);
                if (!Directory.Exists(context.NativeFolder))
                {
                    throw Needs($"{module}, which has no libraries for this system ({Companion.SystemName})");
                }

                Array.ForEach(nativeLibraries, context.LoadNative);
                return bind(context.LoadFromAssemblyName(new AssemblyName(module)).GetType($"{module}.{entryType}", throwOnError: true)!);
            }
            catch (Exception error) when (error is BadImageFormatException or IOException or TypeLoadException or MissingMethodException)
            {
                // Windows says no more than "not found" of a library that lacks another.
                bool mayLackRuntime = error is DllNotFoundException && OperatingSystem.IsWindows();
                string remedy = mayLackRuntime ? "install Microsoft's Visual C++ Redistributable" : "install it again";
                string cause = error.Message.Split('\n')[0].Trim().TrimEnd('.');
                damage ??= $"{module}, which cannot be loaded from '{folder}'; {remedy} ({cause})";
            }
        }

        throw Needs(damage ?? (others.Count > 0
            ? $"version {version} of {module}, and version {others[0]} is installed: run {install}"
            : $"the companion module: run {install}"));

        ImageException Needs(string what) => new(ImageFault.UnsupportedFormat, $"{purpose} needs {what}.");
    }

    /// <summary>
    /// A native library is loaded by its full path, so one of the same name that another module has loaded is not taken for it.
    /// </summary>
    private sealed class PrivateContext(string module, string folder) : AssemblyLoadContext(module)
    {
        public string NativeFolder { get; } = Path.Combine(folder, "runtimes", Companion.SystemName, "native");

        public void LoadNative(string name) =>
            LoadUnmanagedDllFromPath(NativeFile(name) ?? throw new FileNotFoundException($"its library {name} is missing"));

        protected override Assembly? Load(AssemblyName assemblyName) =>
            Path.Combine(folder, assemblyName.Name + ".dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;

        protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
            NativeFile(unmanagedDllName) is { } path ? LoadUnmanagedDllFromPath(path) : 0;

        /// <summary>The spellings that .NET itself tries.</summary>
        private string? NativeFile(string name)
        {
            string extension = OperatingSystem.IsWindows() ? ".dll" : OperatingSystem.IsMacOS() ? ".dylib" : ".so";
            string[] spellings = [name + extension, "lib" + name + extension, name];
            return spellings.Select(file => Path.Combine(NativeFolder, file)).FirstOrDefault(File.Exists);
        }
    }
}
