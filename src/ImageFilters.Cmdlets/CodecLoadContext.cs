using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace ImageFilters.Cmdlets;

/// <summary>
/// Holds ImageFilters.Codecs and its libraries apart from the session, where other modules bring other versions of them.
/// Core is not in its folder, so it stays in the default context and its types work in a script.
/// No type of Codecs may appear in a cmdlet's public members or as a value-type field: PowerShell reflects on those before any of this runs.
/// </summary>
internal sealed class CodecLoadContext() : AssemblyLoadContext("ImageFilters")
{
    private const string Entry = "ImageFilters.Codecs";

    private readonly string folder = Path.Combine(Path.GetDirectoryName(typeof(CodecLoadContext).Assembly.Location) ?? "", "codecs");

    /// <summary>Runs once a process, however many runspaces import the module and however often.</summary>
    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "The handler must be in place before the first method that names a codec is compiled.")]
    internal static void Register()
    {
        var context = new CodecLoadContext();
        Default.Resolving += (_, name) => name.Name == Entry ? context.LoadFromAssemblyName(name) : null;
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string path = Path.Combine(folder, assemblyName.Name + ".dll");
        return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }
}
