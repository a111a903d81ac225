using System.Management.Automation.Language;

namespace ImageFilters.Cmdlets;

// The command's part in a run: it gives each picture its target, and speaks for the export.
public sealed partial class ExportImageCommand : IExportHost, IHasRun
{
    private Run? run;
    private FileExport? files;
    private ByteExport? arrays;

    private ScriptBlock? Script => (Path is PSObject wrapper ? wrapper.BaseObject : Path) as ScriptBlock;

    private WhenTargetExists WhenExists => (Force.IsPresent, SkipExisting.IsPresent) switch
    {
        (true, _) => WhenTargetExists.Replace,
        (_, true) => WhenTargetExists.Skip,
        _ => WhenTargetExists.Refuse,
    };

    private bool IsWhatIf =>
        LanguagePrimitives.IsTrue(MyInvocation.BoundParameters.GetValueOrDefault("WhatIf") ?? GetVariableValue("WhatIfPreference"));

    Run? IHasRun.Run => run;

    bool IExportHost.Allows(string target, string action) => ShouldProcess(target, action);

    void IExportHost.Written(string target, ResultFacts facts)
    {
        if (!PassThru)
        {
            return;
        }

        foreach (PSObject file in InvokeProvider.Item.Get([target], force: true, literalPath: true))
        {
            file.Properties.Add(new PSNoteProperty("Source", facts.Paths));
            file.Properties.Add(new PSNoteProperty("SourceLength", facts.SourceLength));
            file.Properties.Add(new PSNoteProperty("Changed", facts.Changed));
            file.Properties.Add(new PSNoteProperty("History", facts.History));
            WriteObject(file);
        }
    }

    protected override void BeginProcessing()
    {
        ReadParameters();
        var options = new ExportOptions(NewRequest)
        {
            Format = format,
            WhenExists = WhenExists,
            Combines = Combine,
            KeepsTimes = KeepTimestamp,
            ThrottleLimit = ThrottleLimit,
            HasOneTarget = fixedTarget is not null,
            NamesPages = Script?.Ast.Find(IsPageProperty, searchNestedScriptBlocks: true) is not null,
        };
        run = new Run(namer, mayWrite: !IsWhatIf) { CombinedFile = Combine ? fixedTarget : null };
        if (WritesBytes)
        {
            arrays = new ByteExport(run, options, this, bytes => WriteObject(bytes, enumerateCollection: false), Cancellation);
        }
        else
        {
            files = new FileExport(run, options, this, Cancellation);
        }
    }

    protected override void ProcessRecord() => AbortingOnFailure(() => ProcessObjects(InputObject));

    protected override void EndProcessing() => AbortingOnFailure(() =>
    {
        files?.Finish();
        arrays?.Finish();
        base.EndProcessing();
        Summarise();
        Close();
    });

    private protected override void Close()
    {
        files?.Dispose();
        arrays?.Dispose();
        (run, files, arrays) = (null, null, null);
    }

    private protected override void ProcessImage(RasterImage image)
    {
        if (Attempt(image, () => ColorSpace is null ? image : SrgbConversion.Apply(image, Parallel)) is not { } converted)
        {
            return;
        }

        if (arrays is not null)
        {
            arrays.Add(converted);
        }
        else if (Attempt(image, () => namer?.For(image) ?? fixedTarget ?? RunScript(image)) is { } target)
        {
            files?.Add(converted, target);
        }
    }

    private static bool IsPageProperty(Ast node) =>
        node is MemberExpressionAst member && $"{member.Member}".Equals(nameof(RasterImage.Page), StringComparison.OrdinalIgnoreCase);

    private WriteRequest NewRequest() => new()
    {
        Quality = Quality,
        MaxBytes = MaxBytes,
        Background = Background,
        StripMetadata = StripMetadata,
        RemoveLocation = RemoveLocation,
        PageSize = PageSize is null ? null : PaperSizes.InPoints(PageSize),
    };

    private void Summarise()
    {
        if (run?.Tally.Summary is { } summary)
        {
            WriteVerbose($"{summary}");
            WriteInformation(summary, [nameof(ExportSummary)]);
        }
    }

    /// <summary>An exception that passes through here is this command's own error under -ErrorAction Stop, or a stop from further down.</summary>
    private void AbortingOnFailure(Action work)
    {
        try
        {
            Stoppable(work);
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
}
