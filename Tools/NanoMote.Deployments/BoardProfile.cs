namespace NanoMote.Deployments;

/// <summary>What a kind of board offers a mote: a file in the Boards folder.</summary>
internal sealed record BoardProfile
{
    private static readonly EmbeddedFolder _files = new("Boards", "board");

    public static IReadOnlyList<string> Names => _files.Names;

    public required string Name { get; init; }

    public required string Description { get; init; }

    /// <summary>The size of the managed heap under <see cref="NanoffTarget"/>. See <see cref="HeapBytesUnder"/>.</summary>
    public required int HeapBytes { get; init; }

    /// <summary>The images that leave another heap: BLE takes some, and not every image uses PSRAM.</summary>
    public required IReadOnlyDictionary<string, int> HeapBytesByTarget { get; init; }

    /// <summary>The estimated time that the interpreter takes for one IL instruction.</summary>
    public required double MicrosecondsPerInstruction { get; init; }

    /// <summary>The current while the radio sends.</summary>
    public required double SendMa { get; init; }

    public required double ListenMa { get; init; }

    /// <summary>The current while the processor runs with the radio off.</summary>
    public required double ComputeMa { get; init; }

    /// <summary>The current in a sleep that keeps the RAM.</summary>
    public required double SleepMa { get; init; }

    /// <summary>The estimated time that entering and leaving that sleep takes.</summary>
    public required double WakeMs { get; init; }

    /// <summary>The current in a sleep from which the chip boots.</summary>
    public required double DeepSleepMa { get; init; }

    /// <summary>The estimated time from the end of that sleep to the mote's first instruction.</summary>
    public required double BootMs { get; init; }

    /// <summary>The estimated time that writing a small file takes.</summary>
    public required double FlashWriteMs { get; init; }

    /// <summary>The nanoFramework image for a mote that needs no BLE.</summary>
    public required string NanoffTarget { get; init; }

    /// <summary>The images that have BLE. A mote that needs it gets the first.</summary>
    public required IReadOnlyList<string> BleTargets { get; init; }

    public required BoardPins Pins { get; init; }

    /// <summary>A deployment's board, with the measured speed and heaps that it gives.</summary>
    public static BoardProfile Of(Deployment deployment)
    {
        BoardProfile board = Find(deployment.Board);
        Dictionary<string, int> heaps = (deployment.HeapBytesByTarget ?? board.HeapBytesByTarget)
            .UnionBy(board.HeapBytesByTarget, heap => heap.Key).ToDictionary();
        return board with
        {
            MicrosecondsPerInstruction = deployment.MicrosecondsPerInstruction ?? board.MicrosecondsPerInstruction,
            HeapBytes = heaps.GetValueOrDefault(board.NanoffTarget, board.HeapBytes),
            HeapBytesByTarget = heaps,
        };
    }

    /// <summary>The profile with this name. An unknown name is bad input.</summary>
    public static BoardProfile Find(string name)
    {
        string source = $"Boards/{name}.json";
        return RecordBinder.Bind<BoardProfile>(NodeParser.Parse(_files.Text(name), new Origin(source)));
    }

    /// <summary>The size of the managed heap when the board runs this nanoFramework image.</summary>
    public int HeapBytesUnder(string nanoffTarget) => HeapBytesByTarget.GetValueOrDefault(nanoffTarget, HeapBytes);

    /// <summary>The estimated time that so many IL instructions take.</summary>
    public double SecondsFor(double instructions) => instructions * MicrosecondsPerInstruction / 1e6;
}

/// <summary>A chip's GPIO numbers, and those that a mote uses unless its deployment names others.</summary>
/// <param name="Free">Those that can be inputs or outputs.</param>
/// <param name="InputOnly">Those that can only be inputs.</param>
/// <param name="Flash">Those that belong to the flash or the PSRAM.</param>
/// <param name="Console">Those that carry the serial or USB link to nanoff.</param>
/// <param name="Adc1">Those of the ADC that works beside the radio, in the order of nanoFramework's channels.</param>
/// <param name="Adc2">Those of the ADC that does not.</param>
/// <param name="Wake">Those that can end a sleep.</param>
/// <param name="Echo">The default for an HC-SR04's echo.</param>
/// <param name="Trigger">The default for its trigger.</param>
/// <param name="Detector">The default for a PIR or threshold.</param>
/// <param name="Analog">The default for a microphone or level.</param>
/// <param name="UsbTx">The one that sends to the board's USB serial bridge.</param>
/// <param name="UsbRx">The one that receives from it.</param>
/// <param name="UplinkTx">The default on which a gateway sends to a serial adapter.</param>
/// <param name="UplinkRx">The default on which it receives.</param>
internal sealed record BoardPins(
    IReadOnlyList<int> Free, IReadOnlyList<int> InputOnly, IReadOnlyList<int> Flash, IReadOnlyList<int> Console,
    IReadOnlyList<int> Adc1, IReadOnlyList<int> Adc2, IReadOnlyList<int> Wake,
    int Echo, int Trigger, int Detector, int Analog, int UsbTx, int UsbRx, int UplinkTx, int UplinkRx);
