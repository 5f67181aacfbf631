using System;

namespace NanoMote.Declarations;

/// <summary>What the declarations do their work on. Tests that set it cannot run side by side.</summary>
public static class Chip
{
    public static IChip Current = null!;
}

public delegate void Advertised(long address, int dbm, int company, byte[] data);

/// <summary>An ESP32 as its native drivers see it. A failing driver throws.</summary>
public interface IChip
{
    long TimerUs { get; }
    int FreeHeapBytes { get; }
    IFlash Flash { get; }
    IEspNow EspNow { get; }
    IWifi Wifi { get; }
    IPins Pins { get; }
    ISerial Serial { get; }
    IBluetooth Bluetooth { get; }

    void Reboot();
    void ArmTimerWake(long us);
    void ArmPinWake(int pin, bool level);

    /// <summary>False if the chip refused.</summary>
    bool SleepLightly();

    /// <summary>Powers down once the present pass of the main loop is over.</summary>
    void SleepDeeply();

    /// <summary>Whether a sleep has ended since the last reset.</summary>
    bool HasWoken { get; }

    bool WokeByPin { get; }

    byte[] Hmac(byte[] key, byte[] data);
    void Print(string line);
}

public interface IFlash
{
    byte[]? Read(string path);
    void Write(string path, byte[] bytes);
    void Delete(string path);
}

/// <summary>An <see cref="int"/> result is 0 or an ESP-IDF error.</summary>
public interface IEspNow
{
    int Overflows { get; }

    int Open(Action received, Action sent);
    void Close();
    int AddPeer(byte[] mac, int channel);
    int Send(byte[] mac, byte[] data, int length);
    byte[]? Read();
}

public interface IWifi
{
    string Address { get; }

    /// <summary>Gives a WifiConnectionStatus.</summary>
    int Connect(string ssid, string password, bool stores);

    void Disconnect();
    void RunSntp(string? server);
    string Resolve(string host);
    int Bind(int port);
    void Unbind(int port);
    void Send(int fromPort, string address, int port, byte[] bytes, int length, bool mayBroadcast);
    bool HasDatagram(int port);
    int Receive(int port, byte[] buffer, int size);
}

public interface IPins
{
    void Claim(int pin);
    void Release(int pin);
    bool Read(int pin);
    void Watch(int pin, Action edge);
    int ReadAdc(int channel);
    void Pulse(int pin, int highUs);
    void ArmEcho(int pin, int idleUs, bool demodulates);
    void DisarmEcho();

    /// <summary>The length of a finished pulse, or -1.</summary>
    int TakeEchoUs();
}

public interface ISerial
{
    int BytesWaiting { get; }

    void AssignPin(int pin, bool sends);
    void Open(string name, int baud);
    void Write(byte[] bytes, int count);
    void Read(byte[] buffer, int count);
}

public interface IBluetooth
{
    void StartScan(Advertised heard);
    void StopScan();
    bool Advertise(int company, byte[] data);
    void StopAdvertising();
    void StopStack();
}
