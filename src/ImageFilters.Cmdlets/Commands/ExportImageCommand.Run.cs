using System.Management.Automation.Language;
using IOPath = System.IO.Path;

namespace ImageFilters.Cmdlets;

// The command's part in a run: it checks the parameters, gives each picture its target, and speaks for the export.
public sealed partial class ExportImageCommand : IExportHost
{
    private ImageFormat? format;
    private TargetNamer? namer;
    private string? fixedTarget;
    private ActiveRun? active;
    private FileExport? files;
    private ByteExport? arrays;

    private ScriptBlock? Script => (Path is PSObject wrapper ? wrapper.BaseObject : Path) as ScriptBlock;

    private bool IsWhatIf => LanguagePrimitives.IsTrue(MyInvocation.BoundParameters.GetValueOrDefault("WhatIf") ?? GetVariableValue("WhatIfPreference"));

    void IExportHost.Fail(string source, Exception error) => WriteError(Errors.ForFile(error, source));

    void IExportHost.Warn(string source, string message) => WriteWarning(Errors.About(source, message));

    void IExportHost.Note(string source, string message) => WriteVerbose(Errors.About(source, message));

    bool IExportHost.Allows(string target, string action) => ShouldProcess(target, action);

    void IExportHost.Written(string target)
    {
        if (PassThru)
        {
            active?.HandOn(() => WriteObject(InvokeProvider.Item.Get([target], force: true, literalPath: true), enumerateCollection: true));
        }
    }

    protected override void BeginProcessing()
    {
        format = Format is null ? null : ImageFormat.ForExtension("." + Format);
        if (Force && SkipExisting)
        {
            RefuseParameter("-Force replaces files and -SkipExisting leaves them. Give one of the two.", null);
        }

        RequireCodec(format, Format);
        if (Destination is not null)
        {
            namer = NamerFor(Destination);
        }
        else if (Path is not null && Script is null)
        {
            fixedTarget = ResolveParameter(Path is FileSystemInfo file ? file.FullName : $"{Path}", nameof(Path));
            if (FaultOf(fixedTarget) is { } fault)
            {
                RefuseParameter(fault, Path);
            }

            RequireCodec(ImageFormat.ForExtension(IOPath.GetExtension(fixedTarget)), Path);
        }

        var options = new ExportOptions(NewRequest)
        {
            Format = format,
            WhenExists = Force ? WhenTargetExists.Replace : SkipExisting ? WhenTargetExists.Skip : WhenTargetExists.Refuse,
            KeepsTimes = KeepTimestamp,
            ThrottleLimit = ThrottleLimit,
            HasOneTarget = fixedTarget is not null,
            NamesPages = Script?.Ast.Find(IsPageProperty, searchNestedScriptBlocks: true) is not null,
        };
        if (Destination is null && Path is null)
        {
            arrays = new ByteExport(options, this, bytes => WriteObject(bytes, enumerateCollection: false), Cancellation);
            return;
        }

        active = new ActiveRun(new Run(namer, mayWrite: !IsWhatIf));
        files = new FileExport(active.Run, options, this, Cancellation);
    }

    protected override void ProcessRecord() => AbortingOnFailure(() => ProcessObjects(InputObject));

    protected override void EndProcessing() => AbortingOnFailure(() =>
    {
        files?.Finish();
        arrays?.Finish();
        base.EndProcessing();
        Close();
    });

    private protected override void Close()
    {
        active?.Dispose();
        files?.Dispose();
        arrays?.Dispose();
        (active, files, arrays) = (null, null, null);
    }

    private protected override void ProcessImage(RasterImage image)
    {
        if (arrays is not null)
        {
            arrays.Add(image);
        }
        else if (Attempt(image, () => namer?.For(image) ?? fixedTarget ?? RunScript(image)) is { } target)
        {
            files?.Add(image, target);
        }
    }

    private static bool IsPageProperty(Ast node) =>
        node is MemberExpressionAst member && $"{member.Member}".Equals(nameof(RasterImage.Page), StringComparison.OrdinalIgnoreCase);

    private WriteRequest NewRequest() => new() { Quality = Quality, MaxBytes = MaxBytes, Background = Background, StripMetadata = StripMetadata };

    private void RequireCodec(ImageFormat? wanted, object? value)
    {
        try
        {
            wanted?.CheckInstalled();
        }
        catch (ImageException error)
        {
            RefuseParameter(error.Message, value);
        }
    }

    private TargetNamer NamerFor(string destination)
    {
        if (Suffix.AsSpan().ContainsAny([.. IOPath.GetInvalidFileNameChars(), '\\']))
        {
            RefuseParameter($"-Suffix '{Suffix}' has a character that a file name cannot have.", Suffix);
        }

        string folder = ResolveParameter(destination, nameof(Destination));
        if (File.Exists(folder))
        {
            RefuseParameter($"-Destination '{destination}' is a file, not a folder. Use -Path to write one file.", destination);
        }

        return new TargetNamer(folder, format, Suffix, RelativeTo is null ? null : ResolveParameter(RelativeTo, nameof(RelativeTo)));
    }

    /// <summary>An exception that passes through here is this command's own error under -ErrorAction Stop, or a stop from further down.</summary>
    private void AbortingOnFailure(Action work)
    {
        try
        {
            work();
        }
        catch (OperationCanceledException) when (Cancellation.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
        catch
        {
            files?.Abort();
            throw;
        }
    }

    private string RunScript(RasterImage image)
    {
        object subject = Piped?.BaseObject is FileInfo && image.PageCount == 1 ? Piped : image;
        try
        {
            if (Script?.InvokeWithContext(null, [new PSVariable("_", subject)], subject) is not [{ } only])
            {
                throw new CommandException(CommandFault.InvalidTarget, "The -Path script block must give one path for it.");
            }

            string target = ResolveLiteral(only.ToString());
            return FaultOf(target) is { } fault ? throw new CommandException(CommandFault.InvalidTarget, fault) : target;
        }
        catch (RuntimeException error) when (error is not PipelineStoppedException)
        {
            throw new CommandException(CommandFault.InvalidTarget, $"The -Path script block failed: {error.Message}", error);
        }
    }

    private string? FaultOf(string target) => ImageFormat.ForExtension(IOPath.GetExtension(target)) switch
    {
        _ when Directory.Exists(target) => $"-Path '{target}' is a folder. Use -Destination for a folder.",
        null when format is null => $"-Path '{target}' does not end in .jpg, .png, .tif, .webp, .bmp, .avif or .jxl. Give it an extension or -Format, or use -Destination for a folder.",
        { } named when !named.Can(FormatAbilities.Write) => $"-Path '{target}' is a {named.Name}, which cannot be written. Use {named.WrittenAs.Extensions[0]}.",
        { } named when format is not null && named != format => $"-Path '{target}' names a {named.Name}, but -Format is {Format}.",
        _ => null,
    };
}
