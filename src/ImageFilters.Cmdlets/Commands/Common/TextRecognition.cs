namespace ImageFilters.Cmdlets;

/// <summary>The recogniser of one command, with its faults as the module's errors.</summary>
internal sealed class TextRecognition
{
    private readonly OcrCompanion companion;
    private readonly CancellationToken cancellation;

    /// <summary>Stops the command before any work where the companion or the models cannot be used.</summary>
    public TextRecognition(Cmdlet command, string purpose, string? modelFolder, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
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

    public PageText Read(RasterImage image)
    {
        try
        {
            return companion.Read(image, cancellation);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            string message = $"The text of page {image.Page} could not be recognised: {CauseOf(error)}.";
            throw new CommandException(CommandFault.RecognitionFailed, message, error);
        }
    }

    private static string CauseOf(Exception error) => error.Message.Split('\n')[0].Trim().TrimEnd('.');
}
