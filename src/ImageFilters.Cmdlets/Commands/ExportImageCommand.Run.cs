namespace ImageFilters.Cmdlets;

// The command's part in a run: it gives each picture its target, and speaks for the export.
public sealed partial class ExportImageCommand : IExportHost, IHasRun
{
    private readonly ParallelFailures parallelFailures = new();
    private Run? run;
    private FileExport? files;
    private ScriptTargets? scriptTargets;
    private ByteExport? arrays;
    private bool isClosed;

    private ScriptBlock? Script => (Path is PSObject wrapper ? wrapper.BaseObject : Path) as ScriptBlock;

    private WhenTargetExists WhenExists => (Force.IsPresent, SkipExisting.IsPresent) switch
    {
        (true, _) => WhenTargetExists.Replace,
        (_, true) => WhenTargetExists.Skip,
        _ => WhenTargetExists.Refuse,
    };

    private bool IsWhatIf =>
        LanguagePrimitives.IsTrue(MyInvocation.BoundParameters.GetValueOrDefault("WhatIf") ?? GetVariableValue("WhatIfPreference"));

    Run? IHasRun.Run => isClosed ? null : run ??= NewRun();

    bool IExportHost.Allows(string target, string action) => ShouldProcess(target, action);

    void IExportHost.Written(ExportResult result)
    {
        if (!PassThru)
        {
            return;
        }

        foreach (PSObject file in InvokeProvider.Item.Get([result.Target], force: true, literalPath: true))
        {
            file.Properties.Add(new PSNoteProperty("Source", result.Paths));
            file.Properties.Add(new PSNoteProperty("SourceLength", result.SourceLength));
            file.Properties.Add(new PSNoteProperty("Changed", result.Changed));
            file.Properties.Add(new PSNoteProperty("History", result.History));
            WriteObject(file);
        }
    }

    protected override void BeginProcessing()
    {
        run ??= NewRun();
        WarnOfNewFolder();
        StartRecognition();
        var options = new ExportOptions(NewRequest)
        {
            Format = format,
            WhenExists = WhenExists,
            KeepsTimes = KeepTimestamp,
            ThrottleLimit = ThrottleLimit,
        };
        if (WritesBytes)
        {
            arrays = new ByteExport(run, options, this, bytes => WriteObject(bytes, enumerateCollection: false), Cancellation);
        }
        else
        {
            files = new FileExport(run, options, this, Cancellation);
            scriptTargets = Script is null ? null : new ScriptTargets(files, run, TryScript);
        }
    }

    protected override void ProcessRecord() => AbortingOnFailure(() => ProcessObjects(InputObject));

    protected override void EndProcessing() => AbortingOnFailure(() =>
    {
        base.EndProcessing();
        NoteParallelFailures();
        scriptTargets?.Finish();
        files?.Finish();
        arrays?.Finish();
        Summarise();
        if (Shut() is var (log, error))
        {
            var fault = new CommandException(CommandFault.WriteFailed, $"The log cannot be written: {error.Message}", error);
            WriteError(Errors.ForFile(fault, log));
        }
    });

    private protected override void Close() => Shut();

    private protected override void ProcessImage(RasterImage image)
    {
        if (Attempt(image, () => ColorSpace is null ? image : SrgbConversion.Apply(image, Parallel)) is not { } converted)
        {
            return;
        }

        if (arrays is not null)
        {
            arrays.Add(WithText(converted));
        }
        else if (Attempt(image, () => namer?.For(image) ?? fixedTarget ?? RunScript(SubjectFor(image))) is not { } target)
        {
            return;
        }
        else if (scriptTargets is not null)
        {
            scriptTargets.Add(WithText(converted), target);
        }
        else
        {
            files?.Add(WithText(converted), target);
        }
    }

    private protected override void ProcessDocument(UnchangedDocument document)
    {
        SourceOrigin origin = document.Origin;
        if (arrays is not null)
        {
            arrays.Add(document);
        }
        else if (Attempts.Attempt(this, origin.Label, TargetOf) is { } target)
        {
            files?.Add(document, target);
        }

        string TargetOf() => namer?.For(origin, ImageFormat.Pdf) ?? fixedTarget ?? RunScript(document);
    }

    /// <summary>A command before this one may ask for the run first, if the one before that writes as it begins.</summary>
    private Run NewRun()
    {
        ReadParameters();
        return new Run(namer, mayWrite: !IsWhatIf)
        {
            OnlyTarget = fixedTarget,
            Combines = Combine,
            LogPath = logFile,
            IsInLoop = (GetVariableValue("_") ?? GetVariableValue("foreach")) is not null,
            MayWritePdf = (ImageFormat.ForExtension(System.IO.Path.GetExtension(fixedTarget ?? "")) ?? format) is null or PdfFormat,
        };
    }

    /// <summary>Ends the writing and writes the log, however the pipeline has ended. Gives what kept the log from being written.</summary>
    private (string Log, Exception Error)? Shut()
    {
        (Run? ended, bool hasBegun) = (run, files is not null || arrays is not null);
        parallelFailures.Close();
        files?.Dispose();
        (run, files, arrays, isClosed) = (null, null, null, true);
        try
        {
            if (hasBegun && ended is { LogPath: { } log, MayWrite: true })
            {
                RunLog.Write(ended.Ledger, log);
            }

            return null;
        }
        catch (Exception error) when (TemporaryFile.IsFailure(error))
        {
            return (logFile ?? "", error);
        }
    }

    private WriteRequest NewRequest() => new()
    {
        Quality = Quality,
        MaxBytes = MaxBytes,
        Background = Background,
        StripMetadata = StripMetadata,
        RemoveLocation = RemoveLocation,
        PageSize = PageSize is null ? null : PaperSizes.InPoints(PageSize),
    };

    /// <summary>A file that this run has written has failed after the export, behind -PassThru, and was no source of it.</summary>
    private void NoteParallelFailures()
    {
        foreach ((string source, Exception error) in parallelFailures.Gathered)
        {
            if (run?.Ledger.HasResult(source) == false)
            {
                run.Ledger.Fail(source, error);
            }
        }
    }

    private void Summarise()
    {
        if (run?.Ledger.Summary is { } summary)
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

    private object SubjectFor(RasterImage image) => Piped?.BaseObject is FileInfo && image.PageCount == 1 ? Piped : image;

    private string? TryScript(RasterImage image)
    {
        try
        {
            return RunScript(image);
        }
        catch (CommandException)
        {
            return null;
        }
    }

    private string RunScript(object subject)
    {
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
