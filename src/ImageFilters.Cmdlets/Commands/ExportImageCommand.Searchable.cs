namespace ImageFilters.Cmdlets;

// -Searchable: each page's text is read in step with the pipeline, and goes with the page to the writer.
public sealed partial class ExportImageCommand
{
    private static readonly StepWords SearchableWords = new("made searchable", $"Added its words as invisible, searchable text.");

    private TextRecognition? recognition;

    private void ReadSearchable()
    {
        if (Searchable && (format ??= ImageFormat.Pdf) != ImageFormat.Pdf)
        {
            RefuseParameter($"-Searchable writes a PDF, but -Format is {Format}.", Format);
        }

        if (!Searchable && OcrModel is not null)
        {
            RefuseParameter("-OcrModel works only with -Searchable. Add -Searchable, or leave it out.", OcrModel);
        }
    }

    private void StartRecognition() => Stoppable(() =>
    {
        string? folder = OcrModel is null ? null : ResolveParameter(OcrModel, nameof(OcrModel));
        recognition = Searchable ? new TextRecognition(this, "-Searchable", folder, Cancellation) : null;
    });

    /// <summary>A page whose recognition fails is still written. Its error keeps the file from counting as done.</summary>
    private RasterImage WithText(RasterImage page)
    {
        if (recognition is null || IsWhatIf)
        {
            return page;
        }

        IMessages messages = this;
        if (page.Origin?.Document?.HasText(page.Page) == true)
        {
            messages.Note(Errors.NameOf(page), $"Page {page.Page} has text already, and keeps it.");
            return page;
        }

        return messages.Attempt(Errors.NameOf(page), () => recognition.Read(page)) is { Rows.Count: > 0 } text
            ? page.WithMetadata(page.Metadata with { Text = text })
                .After(new ImageStep("Export-Image", SearchableWords, ("Searchable", true)))
            : page;
    }
}
