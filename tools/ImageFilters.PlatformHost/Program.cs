// Stands in for pwsh under Wine, where the real console host exits in silence, and under qemu.
//   pwsh [-NoProfile -NonInteractive] -File SCRIPT [-Name:value | -Switch | value]...
//   pwsh -Program ASSEMBLY [argument]...
using System.Management.Automation;
using System.Reflection;

// An exception that passes through the runtime's native reflection leaves Wine 8 a stale handler, which later kills the thread.
AppContext.SetSwitch("Switch.System.Reflection.ForceEmitInvoke", OperatingSystem.IsWindows());

return args.SkipWhile(word => word is "-NoProfile" or "-NonInteractive").ToArray() switch
{
    ["-File", var script, .. var words] => RunScript(script, words),
    ["-Program", var assembly, .. var words] => Assembly.LoadFrom(assembly).EntryPoint?.Invoke(null, [words]) as int? ?? 1,
    _ => throw new ArgumentException("Give -File or -Program, and a path."),
};

static int RunScript(string script, string[] words)
{
    using var shell = PowerShell.Create();
    shell.AddCommand(Path.GetFullPath(script));
    foreach (string word in words)
    {
        _ = word.Split(':', 2) switch
        {
            [['-', .. var name], var value] => shell.AddParameter(name, value),
            [['-', .. var name]] => shell.AddParameter(name),
            _ => shell.AddArgument(word),
        };
    }

    using var output = new PSDataCollection<PSObject>();
    output.DataAdded += (_, added) => Console.WriteLine(output[added.Index]);
    shell.Streams.Error.DataAdded += (_, added) => Console.Error.WriteLine(shell.Streams.Error[added.Index]);
    shell.Streams.Information.DataAdded += (_, added) => Show(shell.Streams.Information[added.Index].MessageData);
    try
    {
        shell.Invoke(null, output);
        return 0;
    }
    catch (RuntimeException error)
    {
        Console.Error.WriteLine($"{error.Message}\n{error.ErrorRecord.ScriptStackTrace}");
        return 1;
    }
}

// As in pwsh, only Write-Host's messages show.
static void Show(object message)
{
    if (message is HostInformationMessage shown)
    {
        Console.Write(shown.NoNewLine == true ? shown.Message : $"{shown.Message}\n");
    }
}
