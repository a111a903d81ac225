namespace ImageFilters.Cmdlets;

/// <summary>Reads the printed text in pictures and scanned pages (OCR).</summary>
/// <remarks>
/// <para>It emits an object for each page. Text is in reading order: column by column for running text, and row by row for a receipt
/// or a table. Words gives each word with its line number and its box in pixels. Confidence is from 0 to 1, and clean print is
/// above 0.95. A page may lie on its side or upside down. To keep the text in a PDF, use Export-Image -Searchable.</para>
/// <para>It needs the companion module ImageFilters.Ocr, whose model reads languages that are written in Latin letters. A page in
/// another alphabet gets a warning and no text, unless -OcrModel names a model for it. Nothing is downloaded or sent anywhere.</para>
/// <para>You can pipe the result to another command in place of its picture.</para>
/// </remarks>
/// <example>Find the scans that have a word in them.
/// <code>Get-ImageText ./scans | Where-Object Text -match 'files'</code></example>
/// <example>List where each word of a cleaned page is.
/// <code>(Optimize-Scan ./scans/letter.jpg | Get-ImageText).Words</code></example>
[Cmdlet(VerbsCommon.Get, "ImageText", DefaultParameterSetName = PathSet)]
[OutputType(typeof(ImageText))]
public sealed class GetImageTextCommand : ImagePathCommand
{
    private TextRecognition? recognition;

    /// <summary>
    /// A folder with PaddleOCR's model for another alphabet: one .onnx file with "rec" in its name, and its dictionary as one .txt file.
    /// An .onnx file with "det" in its name replaces the model that finds the lines.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? OcrModel { get; set; }

    protected override void BeginProcessing() => Stoppable(() =>
    {
        string? folder = OcrModel is null ? null : ResolveParameter(OcrModel, nameof(OcrModel));
        recognition = new TextRecognition(this, "Get-ImageText", folder, Cancellation);
    });

    private protected override void ProcessImage(RasterImage image)
    {
        if (Attempt(image, () => recognition!.Read(image)) is { } page)
        {
            WriteObject(new ImageText(image, page));
        }
    }
}
