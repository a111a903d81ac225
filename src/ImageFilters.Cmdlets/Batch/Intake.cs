namespace ImageFilters.Cmdlets;

/// <summary>One command's way into a run: it enlists the sources, and tells the ledger of what does not get through.</summary>
internal sealed class Intake
{
    private readonly ReadingOptions options;

    /// <param name="downstream">The command joins the nearest run of its own pipeline. With none, it has a run of its own.</param>
    /// <param name="options">Says whether to resume.</param>
    /// <param name="cancellation">Stops the reading of a file.</param>
    public Intake(Downstream downstream, ReadingOptions options, CancellationToken cancellation)
    {
        (Downstream, this.options) = (downstream, options);
        Run = downstream.Own is [var nearest, ..] ? nearest : new Run(ledger: downstream.Ledger);
        if (options.ResumeFolder is { } folder)
        {
            EarlierResults earlier = (downstream.Export ?? Run).EarlierResultsIn(folder);
            earlier.IsResumed = true;
            Resume = new ResumePoint(Run, earlier, downstream, options, cancellation);
        }

        Run.Files.AddResultsOf(downstream.Own, Resume?.Earlier);
    }

    public Downstream Downstream { get; }

    public Run Run { get; }

    public Ledger Ledger => Run.Ledger;

    public ResumePoint? Resume { get; }

    /// <summary>Makes a file that was found with others one of the run's sources.</summary>
    public FileOrigin Admit(FileOrigin origin)
    {
        Run.Files.AddSource(origin.File);
        Resume?.Names.Expect(origin);
        return origin;
    }

    public FileOrigin AdmitAlone(FileOrigin origin)
    {
        Admit(origin);
        Resume?.Names.ExpectNeighbours(origin, options.IncludePdf);
        return origin;
    }

    /// <summary>Null for a source that is to be read. It may run on any thread.</summary>
    public Skip? SkipFor(SourceOrigin source) => source is FileOrigin file ? Resume?.Check(file) : null;

    /// <summary>The origin by which a source's pictures find their way back to this run, from any pipeline.</summary>
    public SourceOrigin Enlist(SourceOrigin source) =>
        source is FileOrigin file ? file with { Ledger = Ledger, Resumed = Resume?.Earlier } : source with { Ledger = Ledger };

    /// <summary>Notes a picture that goes no further, and gives the ledger that has it. Its file is still not to be replaced.</summary>
    public Ledger Drop(RasterImage image, PageOutcome outcome)
    {
        Protect(image.Origin);

        // A filter that can see no export after it, as in ForEach-Object -Parallel, tells that of the picture's reader.
        Ledger ledger = Downstream.Ledger ?? (image.Origin as SourceOrigin)?.Ledger ?? Ledger;
        ledger.Note(image, outcome);
        if (outcome == PageOutcome.Blank)
        {
            ledger.BlankPageViewer?.Invoke(image);
        }

        return ledger;
    }

    public void Protect(ImageOrigin? origin)
    {
        if (origin is FileOrigin file)
        {
            file.FoundIn.Files.Protect(file.File);
            Downstream.Export?.Files.Protect(file.File);
        }
    }

    /// <summary>Hands a document on if an export further down may write it as a PDF, and otherwise says why it goes no further.</summary>
    public void PassOn(UnchangedDocument document, Action<UnchangedDocument> use, IMessages messages)
    {
        if (document.PageCount > 0 && (Downstream.Export ?? (document.Origin as FileOrigin)?.FoundIn)?.MayWritePdf == true)
        {
            messages.Note(document.Origin.Label, "It has no scanned page to work on, so its pages are passed on as they are.");
            use(document);
        }
        else
        {
            document.Refuse(messages);
        }
    }
}
