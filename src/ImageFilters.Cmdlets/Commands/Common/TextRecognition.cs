namespace ImageFilters.Cmdlets;

/// <summary>The recogniser of one command, with its faults as the module's errors.</summary>
internal sealed class TextRecognition
{
    private readonly IMessages messages;
    private readonly OcrCompanion companion;
    private readonly CancellationToken cancellation;

    /// <summary>Stops the command before any work where the companion or the models cannot be used.</summary>
    public TextRecognition(ImageInputCommand command, string purpose, string? modelFolder, CancellationToken cancellation)
    {
        (messages, this.cancellation) = (command, cancellation);
        try
        {
            companion = new OcrCompanion(purpose, modelFolder, cancellation);
        }
        catch (Exception error) when (error is ImageException or InvalidDataException or IOException or UnauthorizedAccessException)
        {
            string message = error is ImageException ? error.Message
                : modelFolder is null ? $"{purpose} cannot load the models of ImageFilters.Ocr; install it again: {CauseOf(error)}."
                : $"-OcrModel must be a folder with a PaddleOCR recognition model in ONNX format and its dictionary: {CauseOf(error)}.";
            command.ThrowTerminatingError(Errors.ForParameter(message, modelFolder));
            throw;
        }
    }

    /// <summary>Warns of a page that cannot be read, wholly or in part.</summary>
    public PageText Read(RasterImage image)
    {
        PageText text;
        try
        {
            // Words that a PDF hides under a black box must not come back as text.
            text = companion.Read(image.Origin?.Document?.Covered(image, cancellation) ?? image, cancellation);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException or ImageException)
        {
            string message = $"The text of page {image.Page} could not be recognised: {CauseOf(error)}.";
            throw new CommandException(CommandFault.RecognitionFailed, message, error);
        }

        if (text.Warning is not null)
        {
            messages.Warn(Errors.NameOf(image), text.Warning);
        }

        return text;
    }

    private static string CauseOf(Exception error) => error.Message.Split('\n')[0].Trim().TrimEnd('.');
}
