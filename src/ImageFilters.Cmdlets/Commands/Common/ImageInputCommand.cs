namespace ImageFilters.Cmdlets;

/// <summary>
/// A command that takes pictures from the pipeline, in any of the forms that name one.
/// A <see cref="SourceList"/> finds the sources, a <see cref="SourceReader"/> decodes them, and <see cref="ProcessImage"/> gets each picture.
/// </summary>
public abstract class ImageInputCommand : ModuleCommand, IMessages
{
    private Intake? intake;
    private SourceList? sources;
    private PipedSources? pipedSources;
    private SourceReader? reader;

    /// <summary>Reads the subfolders of a folder too. Export-Image makes the same subfolders under its destination.</summary>
    [Parameter]
    public SwitchParameter Recurse { get; set; }

    /// <summary>Reads the scanned PDFs in a folder too. A PDF that is named, piped in or matched by *.pdf is always read.</summary>
    [Parameter]
    public SwitchParameter IncludePdf { get; set; }

    /// <summary>The object that the current picture came from.</summary>
    private protected PSObject? Piped { get; private set; }

    private protected virtual ReadingOptions Reading => new() { Recurse = Recurse, IncludePdf = IncludePdf };

    /// <summary>Made on first use, when every command of the pipeline has its parameters.</summary>
    private protected Intake Intake => intake ??= NewIntake();

    private protected SourceList Sources => sources ??= new SourceList(Intake, Reading, this, Cancellation);

    private protected SourceReader Reader =>
        reader ??= new SourceReader(Intake, Reading.Frame, this, new BatchProgress(this), Cancellation);

    private Consumer Consumer => new(ProcessImage, ProcessDocument);

    void IMessages.Fail(string source, Exception error) => Fail(Intake.Ledger, source, error);

    void IMessages.Warn(string source, string message) => WriteWarning(Errors.About(source, message));

    void IMessages.Note(string source, string message) => WriteVerbose(Errors.About(source, message));

    protected override void EndProcessing() => Stoppable(() => reader?.Complete(Consumer));

    private protected abstract void ProcessImage(RasterImage image);

    /// <summary>A command that hands pictures on hands this on too.</summary>
    private protected virtual void ProcessDocument(UnchangedDocument document) => document.Refuse(this);

    /// <summary>Reads sources that were found together.</summary>
    private protected virtual void Read(IReadOnlyList<SourceOrigin> origins) => Reader.Read(origins, Consumer);

    /// <summary>Runs work on one picture, whose failure is an error for its file.</summary>
    private protected T? Attempt<T>(RasterImage image, Func<T> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            Exception told = image.PageCount > 1 ? Errors.Adding(error, $"That concerns page {image.Page}.") : error;
            Fail(Intake.Drop(image, PageOutcome.Failed), Errors.NameOf(image), told);
            return null;
        }
    }

    private protected void ProcessObjects(PSObject?[] items) => Stoppable(() =>
    {
        foreach (PSObject item in items.OfType<PSObject>())
        {
            Piped = item;
            Take(item);
        }
    });

    private void Fail(Ledger ledger, string source, Exception error)
    {
        ledger.Fail(source, error);
        if (Intake.Downstream.Ledger is null)
        {
            ParallelFailures.Add(source, error);
        }

        WriteError(Errors.ForFile(error, source));
    }

    private Intake NewIntake()
    {
        var downstream = Downstream.Of(this);
        if (downstream.IsHidden)
        {
            WriteWarning(Downstream.HiddenWarning);
        }

        return new Intake(downstream, Reading, Cancellation);
    }

    private void Take(PSObject item)
    {
        switch (item.BaseObject)
        {
            case UnchangedDocument document:
                ProcessDocument(document);
                break;
            case RasterImage image:
                Take(image);
                break;
            case ImageMeasurement { Image: { } image }:
                Take(image);
                break;
            case ImageMeasurement { Origin: SourceOrigin origin }:
                Reader.ReadAgain(origin, Take);
                break;

            // The facts of one decoded page stand for that page, and those from the headers for the whole file.
            case ImageInfo { Origin: SourceOrigin origin } when origin.IsPicked || origin.PageCount > 1:
                Reader.ReadAgain(origin, Take);
                break;
            default:
                Read((pipedSources ??= new PipedSources(Sources, ResolveLiteral, this, Cancellation)).Of(item));
                break;
        }
    }

    private void Take(RasterImage image)
    {
        reader?.ReadHeld(Consumer);
        if (image.Origin is not FileOrigin file || Sources.Accepts(file))
        {
            ProcessImage(image);
        }
    }
}
